"""What can go wrong, and what is doubtful."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from orleans_thermostat._results import Results


class StudyError(ValueError):
    """The study was refused, and nothing was changed. The message names each key, its problem and a remedy."""


class RunError(RuntimeError):
    """The sweep did not end well. Its work so far is kept, and `results` holds what it gave all the same, if anything."""

    def __init__(self, message: str, results: "Results | None" = None) -> None:
        super().__init__(message)
        self.results = results


class StudyWarning(UserWarning):
    """The study can run, but may not say what was meant."""


class ResultWarning(UserWarning):
    """Some results may be further off than their errors."""
