"""Bytes to text."""

from pathlib import Path


def read_text(path: Path, label: str) -> str:
    """A small text file as Notepad or Excel saved it, with LF line ends."""
    return path.read_text(encoding="utf-8-sig")
