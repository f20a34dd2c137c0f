"""CSV that a spreadsheet opens without running any of it."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from windreport.core.serialise import plain

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


def csv_cell(value: Any) -> str:
    """One cell. Text that Excel would take for a formula gets a leading apostrophe."""
    value = plain(value)
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:z.10g}"
    if not isinstance(value, str):
        return str(value)
    text = f"'{value}" if _FORMULA.match(value) else value
    return '"' + text.replace('"', '""') + '"' if re.search('[,;"\t\r\n]', text) else text


def csv_bytes(head: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """A whole table in UTF-8."""
    return "".join(",".join(map(csv_cell, row)) + "\n" for row in (head, *rows)).encode()


def cell_text(cell: str) -> str:
    """A cell that was read back, without the apostrophe that :func:`csv_cell` gave it."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell
