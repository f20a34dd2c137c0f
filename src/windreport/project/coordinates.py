"""Latitude and longitude as decimal degrees or as a GPS shows them."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[A-Z])?\s*(?P<sign>[-+−])?\s*(?P<degrees>{_NUMBER})"
    rf"(?:[°º˚:\s]+(?P<minutes>{_NUMBER})(?:['′’:\s]+(?P<seconds>{_NUMBER}))?)?"
    r"""[°º˚'′’"″”\s]*(?P<after>[A-Z])?"""
)


def parse_angle(text: str, hemispheres: str) -> float:
    """Degrees from text such as ``32°19.160' N``; ``hemispheres`` is ``"NS"`` or ``"EW"``."""
    remedy = f'write decimal degrees such as 32.3193, or "32°19.160\' {hemispheres[0]}"'
    match = _ANGLE.fullmatch(text.strip().upper())
    if match is None:
        raise ValueError(f"{text!r} is not a coordinate; {remedy}")
    letter = (match["before"] or "") + (match["after"] or "")
    if letter not in ("", *hemispheres):
        raise ValueError(f"the hemisphere must be {' or '.join(hemispheres)}, not {letter}")
    negative = match["sign"] in ("-", "−")
    if negative and letter:
        raise ValueError(f"{text!r} has both a minus sign and a hemisphere; keep one of them")
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if minutes >= 60 or seconds >= 60:
        raise ValueError(f"minutes and seconds must be under 60 in {text!r}; {remedy}")
    angle = degrees + minutes / 60 + seconds / 3600
    return -angle if negative or letter == hemispheres[1] else angle


def _from_text(hemispheres: str) -> BeforeValidator:
    def convert(value: Any) -> Any:
        return parse_angle(value, hemispheres) if isinstance(value, str) else value

    return BeforeValidator(convert)


Latitude = Annotated[float, Field(ge=-90, le=90), _from_text("NS")]
Longitude = Annotated[float, Field(ge=-180, le=180), _from_text("EW")]
