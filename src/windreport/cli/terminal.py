"""Text for the terminal. Whatever a user's files hold is shown, never obeyed."""

import re
import sys
from pathlib import Path
from typing import TextIO

import typer

from windreport.core.errors import WindreportError

# Control characters but the line feed, and those that reorder the text around them.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAINER = str.maketrans({"−": "-", "–": "-", "’": "'", "“": '"', "”": '"', "≥": ">=", "≤": "<="})

show_tracebacks = False


def printable(text: str, stream: TextIO | None = None) -> str:
    """Without control characters, and without those that the stream's encoding lacks."""
    encoding = (stream or sys.stderr).encoding or "utf-8"
    text = _CONTROLS.sub(lambda found: " " if found[0] == "\t" else "?", text)
    if not encoding.lower().startswith("utf"):
        text = text.translate(_PLAINER)
    return text.encode(encoding, "replace").decode(encoding)


def say(text: str = "", colour: str | None = None, stream: TextIO | None = None) -> None:
    """Print a message, to stderr unless told otherwise, in colour only on a terminal."""
    typer.secho(printable(text, stream), file=stream or sys.stderr, fg=colour)


def shown(path: Path) -> str:
    """A path as short as it can be typed from here."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)


def complain(error: WindreportError) -> None:
    """Print each of an error's problems."""
    if show_tracebacks and (details := getattr(error, "details", "")):
        say(details)
    for problem in error.problems:
        say(f"Error: {problem}", "red")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
