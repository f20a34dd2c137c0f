"""The one family of errors that users see, always without a traceback."""


class WindreportError(Exception):
    """One or more problems, each naming its file, line or key and the remedy."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class InputError(WindreportError):
    """A data file or a setting cannot be used."""


class OutputError(WindreportError):
    """A document cannot be made or written."""


class UsageError(WindreportError):
    """A command or function was given arguments that make no sense."""
