"""Results as plain JSON values."""

import dataclasses
import datetime as dt
import enum
import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from windreport.core.messages import Message

# Field metadata for what figures need but results.json must not hold: series and grids.
UNPUBLISHED = {"published": False}


def plain(value: Any) -> Any:
    """Dataclasses become objects, arrays lists, times ISO text, and NaN or infinity ``None``."""
    if isinstance(value, enum.Enum):
        return value.name.lower()
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Message):
        return str(value)
    if isinstance(value, np.datetime64):
        return None if np.isnat(value) else str(value)
    if isinstance(value, np.generic):
        return plain(value.item())
    if isinstance(value, dt.date):
        return value.isoformat()
    if dataclasses.is_dataclass(value):
        published = (f for f in dataclasses.fields(value) if f.metadata.get("published", True))
        return {f.name: plain(getattr(value, f.name)) for f in published}
    if isinstance(value, Mapping):
        return {str(plain(key)): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray):
        return [plain(item) for item in (value if value.dtype.kind == "M" else value.tolist())]
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    raise TypeError(f"{type(value).__name__} has no JSON form")


def to_json(value: Any) -> str:
    """JSON text with a key on each line and each list of numbers on one."""
    return _layout(plain(value), "") + "\n"


def _layout(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{_layout(key, '')}: {_layout(v, inner)}" for key, v in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        return "[\n" + ",\n".join(inner + _layout(v, inner) for v in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
