"""Builds a tidy table from results.json by its layout, and so knows no result by name."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from orleans_thermostat._layouts import Column, Fields, Layout

# A row's index in each of its table's loops.
Place = tuple[int, ...]

# A null in results.json is a number that could not be given, and this is a field that is not there at all.
ABSENT = object()


def frame(document: Fields, layout: Layout, with_places: bool = False) -> pd.DataFrame:
    """A missing value is NaN, and a column that no entry has is left out. `with_places` adds the loops that are no columns."""
    rows = [(entry, _places(entry, layout)) for entry in document.get(layout.entries, [])]
    table: dict[str, list[object]] = {}
    for name, column in layout.columns.items():
        cells = [cell for entry, places in rows for cell in _cells(document if column.path[0] == "/" else entry, column, places)]
        if any(cell is not ABSENT for cell in cells):
            missing = False if column.reading == "flag" else float("nan")
            table[name] = [missing if cell is None or cell is ABSENT else cell for cell in cells]

    for depth, loop in enumerate(layout.loops if with_places else []):
        table.setdefault(loop, [place[depth] for _, places in rows for place in places])
    return pd.DataFrame(table)


def from_file(file: Path, layout: Layout) -> pd.DataFrame:
    """A table that results.json does not hold, under the names that the others have."""
    names = {column.header: name for name, column in layout.columns.items()}
    table = pd.read_csv(file, usecols=lambda header: header in names, dtype={"species": str}, float_precision="round_trip")
    return table.rename(columns=names).dropna(axis="columns", how="all")


def with_typed_keys(table: pd.DataFrame, typed: Fields) -> pd.DataFrame:
    """A key that was typed in another unit gets a second column, such as temperature_K."""
    for key, given in typed.items():
        if key in table:
            as_typed = table[key].map(dict(zip(given["converted"], map(float, given["values"]), strict=True)))
            table.insert(list(table).index(key) + 1, typed_name(key, given), as_typed)
    return table


def typed_name(key: str, given: Fields) -> str:
    return f"{key}_{given['unit']}".replace(" ", "_")


def _places(entry: Fields, layout: Layout) -> list[Place]:
    places: list[Place] = [()]
    for path in layout.loops.values():
        lists = [(place, _find(entry, path.split("/"), place)) for place in places]
        places = [(*place, index) for place, items in lists if isinstance(items, list) for index in range(len(items))]
    return places


def _cells(start: Fields, column: Column, places: Sequence[Place]) -> list[object]:
    read, steps = READINGS[column.reading], column.path.lstrip("/").split("/")
    if column.path.startswith("#"):
        return [place[int(column.path[1:])] for place in places]
    if "#" not in column.path and column.reading != "mean_field":
        return [read(_find(start, steps, ()), ())] * len(places)
    return [read(_find(start, steps, place), place) for place in places]


def _find(node: Any, steps: Sequence[str], place: Place) -> Any:
    for step in steps:
        if step.startswith("#"):
            node = node[place[int(step[1:])]]
        elif isinstance(node, list) and step.isdigit() and int(step) < len(node):
            node = node[int(step)]
        elif isinstance(node, dict) and step in node:
            node = node[step]
        else:
            # A result has its measured columns even where nothing was simulated.
            return None if step in ("mean", "error") else ABSENT
    return node


def _plain(value: Any, _: Place) -> object:
    """Counts, such as species, read 3+3."""
    return "+".join(map(str, value)) if isinstance(value, list) else value


def _kinds(warnings: Any, are_remarks: bool) -> str:
    listed = [] if warnings is ABSENT else warnings
    return " ".join(dict.fromkeys(it["kind"] for it in listed if (it.get("severity") == "remark") == are_remarks))


def _is_mean_field(profile: Any, place: Place) -> bool:
    return bool(profile.get("mean_field") or place[-1] >= profile.get("corrected_shells", float("inf")))


READINGS: dict[str, Callable[[Any, Place], object]] = {
    "value": _plain,
    "flag": _plain,
    "warnings": lambda warnings, _: _kinds(warnings, are_remarks=False),
    "remarks": lambda warnings, _: _kinds(warnings, are_remarks=True),
    "messages": lambda warnings, _: "" if warnings is ABSENT else "\n".join(it["message"] for it in warnings),
    "mean_field": _is_mean_field,
}
