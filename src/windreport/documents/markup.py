"""Last touches to rendered HTML: the direction of its blocks, and where its lines may break."""

import re
import unicodedata

from windreport.core.language import Language

_BLOCK = re.compile(r'<(t[hd]|p|h[14]|[uo]l)\b([^>]*?)(?: dir="auto")?>(.*?)(?=</\1>)', re.DOTALL)
_MARKUP = re.compile(r"<[^>]*>|&#?\w+;")
_TEXT = re.compile(r"(?<=>)[^<]+")
_UNIT = re.compile(r"\(?\b(?:m/s|k?Wh?/m²|kg/m³|m[²³]/s[²³]|kWh/kW)(?!\w)\)?")


def unbroken_units(section: str) -> str:
    """Keep a line from breaking at the slash of a unit, without changing the text."""
    return _TEXT.sub(lambda text: _UNIT.sub(r"<nobr>\g<0></nobr>", text[0]), section)


def directed(html: str, t: Language) -> str:
    """Give cells, paragraphs and lists in a left-to-right script their own direction.

    A name, a source or a note would otherwise have its punctuation at the wrong end.
    WeasyPrint knows no ``dir="auto"``, and an isolate lasts only to the end of its line.
    """
    return _BLOCK.sub(_directed_block, html) if t.direction == "rtl" else html


def _directed_block(block: re.Match[str]) -> str:
    tag, attributes, content = block.groups()
    kinds = map(unicodedata.bidirectional, _MARKUP.sub("", content))
    letters = [kind for kind in kinds if kind in ("L", "R", "AL")]
    deciding = letters[:1] if 'dir="auto">' in block[0] else letters
    if set(deciding) != {"L"} or " dir=" in attributes:
        return block[0]
    return f'<{tag}{attributes} dir="ltr">{content}'
