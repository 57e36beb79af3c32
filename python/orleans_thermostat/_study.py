"""Hands a study to the command, which alone knows the keys."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

from orleans_thermostat._paths import as_meant

Study: TypeAlias = Mapping[str, object] | str | os.PathLike[str]


def argument_and_input(study: Study) -> tuple[str, bytes]:
    """A file is named, and a dictionary is piped in as JSON."""
    if isinstance(study, Mapping):
        return "-", json.dumps(_plain(study)).encode()
    if isinstance(study, str | os.PathLike):
        return str(Path(as_meant(study)).absolute()), b""
    raise TypeError(f"A study is a dictionary or the path of a study file, not {type(study).__name__}.")


def _plain(value: object) -> object:
    """Whatever JSON cannot hold becomes text, which the command reads, or refuses under its key."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return [_plain(item) for item in value] if isinstance(value, Iterable) else str(value)
