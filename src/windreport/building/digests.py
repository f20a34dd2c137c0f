"""SHA-256 of files and of plain values."""

import hashlib
import json
from pathlib import Path
from typing import Any

UNREADABLE = "unreadable"


def bytes_digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str:
    """``UNREADABLE`` for a file that is missing or locked, which no content ever equals."""
    try:
        if not path.is_file():  # opening a pipe or a device could wait for ever
            return UNREADABLE
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return UNREADABLE


def value_digest(*values: Any) -> str:
    """Of anything that JSON can hold, with dates and the like as their text."""
    return bytes_digest(json.dumps(values, default=str).encode())
