"""Hands a study to the command, which alone knows the keys."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import TypeAlias

from orleans_thermostat import _quantities
from orleans_thermostat._errors import StudyError
from orleans_thermostat._paths import as_meant

Study: TypeAlias = Mapping[str, object] | str | os.PathLike[str]


def argument_and_input(study: Study) -> tuple[str, bytes]:
    """A file is named, and a dictionary is piped in as JSON."""
    if isinstance(study, Mapping):
        return "-", json.dumps(_plain(study, key="")).encode()
    if isinstance(study, str | os.PathLike):
        return str(Path(as_meant(study)).absolute()), b""
    raise TypeError(f"A study is a dictionary or the path of a study file, not {type(study).__name__}.")


def _plain(value: object, key: str, unit: str = "") -> object:
    """Whatever JSON cannot hold becomes text, which the command reads, or refuses under its key. So does a number with a unit."""
    if isinstance(value, Mapping):
        return {str(name): _plain(item, f"{key}.{name}" if key else str(name), unit) for name, item in value.items()}

    held, unit = _held_and_unit(value, key, unit)
    if held is not value:
        return _plain(held, key, unit)
    if hasattr(value, "tolist") and type(listed := value.tolist()) is not type(value):
        return _plain(listed, key, unit)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(item, key, unit) for item in value]

    if isinstance(value, Fraction):
        value = int(value) if value.denominator == 1 else float(value)
    if unit:
        return f"{value!s} {unit}"
    is_json = value is None or isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_json else str(value)


def _held_and_unit(value: object, key: str, outer_unit: str) -> tuple[object, str]:
    """A labelled array may hold quantities, which must then agree with its label."""
    try:
        held, text = _quantities.split(value)
        unit = _quantities.symbol_of(text)
    except ValueError as problem:
        raise StudyError(f"study: {key}: {problem}") from None
    if unit and outer_unit and unit != outer_unit:
        raise StudyError(f"study: {key}: its numbers are in {unit}, but are labelled {outer_unit}. Remove the label.")
    return held, unit or outer_unit
