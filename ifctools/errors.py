"""The one error that users see, the one that stops a single element, and what they are told of any other."""

import os
from pathlib import Path


class InputError(ValueError):
    """Input is refused, or the structure cannot be solved. The message names file, place, cause and remedy."""

    def __init__(self, file: Path | str | None, cause: str, remedy: str, place: str = "") -> None:
        super().__init__(file, cause, remedy, place)
        self.file, self.cause, self.remedy, self.place = file, cause, remedy, place

    def __str__(self) -> str:
        where = ", ".join(str(part) for part in (self.file, self.place) if part)
        return f"{where}{': ' if where else ''}{self.cause.rstrip('.')}. {self.remedy.rstrip('.')}."


class Unreadable(ValueError):
    """An element's geometry is invalid. The message is the cause, as a clause."""


def own_fault(error: Exception) -> str:
    """Words for an exception that no input should cause. With IFCTOOLS_DEBUG set, it is raised instead."""
    if os.environ.get("IFCTOOLS_DEBUG"):
        raise error
    cause = f"ifctools met a fault of its own ({type(error).__name__}: {error})"
    return f"{cause}: run again with IFCTOOLS_DEBUG=1 set, and report what it prints"
