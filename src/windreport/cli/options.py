"""The arguments that several commands share."""

import datetime as dt
from pathlib import Path
from typing import Annotated

import typer


def _day(text: str) -> dt.date:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a day; write it like 2024-12-31") from None


Project = Annotated[
    Path,
    typer.Argument(
        metavar="PROJECT", help="The folder with stations/. Default: here.", show_default=False
    ),
]
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where to write. Default: PROJECT/build."),
]
Stations = Annotated[
    list[str] | None,
    typer.Option("--station", metavar="ID", help="Only this station. May be repeated."),
]
Languages = Annotated[
    list[str] | None,
    typer.Option("--lang", metavar="CODE", help="Also in this language, such as es or es,ar."),
]
Jobs = Annotated[
    int | None,
    typer.Option(metavar="N", help="How many processes to use. Default: one per core."),
]
Force = Annotated[bool, typer.Option("--force", help="Also redo what is up to date.")]
Start = Annotated[
    dt.date | None,
    typer.Option("--from", metavar="DAY", parser=_day, help="First day of a reporting period."),
]
End = Annotated[
    dt.date | None,
    typer.Option("--to", metavar="DAY", parser=_day, help="Its last day, such as 2024-12-31."),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Do the work on this Dask cluster.")
]


def language_codes(values: list[str] | None) -> tuple[str, ...]:
    """From ``--lang es,ar --lang en``."""
    return tuple(",".join(values or ()).lower().replace(",", " ").split())
