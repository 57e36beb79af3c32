"""Paths between the user, Python and the command."""

import os
import warnings
from pathlib import Path

from orleans_thermostat._errors import StudyWarning


def as_meant(path: str | os.PathLike[str]) -> str:
    """A leading ~ is the home folder, unless the path exists only in a folder that is really named ~, where it may hold work."""
    text = os.fspath(path)
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        text = str(of_command(text))

    # Path.expanduser would raise for a name such as ~study.toml, and take ./~ for the home folder.
    at_home = os.path.expanduser(text)  # noqa: PTH111
    if Path(text).exists() and not Path(at_home).exists():
        warnings.warn(f"{text} is in a folder named ~, and is used there. To have it at home, move it to {at_home}.", StudyWarning, 2)
        return text
    return at_home


def of_command(text: str) -> Path:
    """The command names its files in UTF-8, whichever encoding Python takes file names to have."""
    return Path(os.fsdecode(text.encode(errors="surrogateescape")))
