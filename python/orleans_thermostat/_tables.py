"""Tidy tables from results.json, by the shape of its fields and not by their names."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

Fields = Mapping[str, Any]

# The parts of a result, and what each adds to the name of its column.
PARTS = {"mean": "", "error": "_error", "ideal": "_ideal", "exact": "_exact"}


def scalars(entries: Iterable[Fields], typed: Fields) -> pd.DataFrame:
    """A row for each point or total."""
    return _frame(({**_place(entry), **dict(_numbers(entry)), **_doubts(entry)} for entry in entries), typed)


def profile(points: Iterable[Fields], name: str, column: str, axis: str, typed: Fields) -> pd.DataFrame:
    """A row for each point and each place on the axis, which is counted from 0 unless the profile lists it."""
    return _frame(
        (
            {**_place(point), axis: place, **_parts(column, {part: point[name][part][index] for part in PARTS if part in point[name]})}
            for point in points
            if name in point
            for index, place in enumerate(point[name].get(axis) or range(len(point[name]["ideal"])))
        ),
        typed,
    )


def sectors(totals: Iterable[Fields], typed: Fields) -> pd.DataFrame:
    """A row for each total and spin sector."""
    return _frame(
        (
            {**_place(total), "system.species": _cell(sector["species"]), **_parts("probability", sector["probability"])}
            for total in totals
            for sector in total["sectors"]
        ),
        typed,
    )


def _place(entry: Fields) -> dict[str, object]:
    parameters = {key: _cell(value) for key, value in entry["parameters"].items()}
    return {"method": entry["method"], **parameters, "temperature": entry["temperature"]}


def _cell(value: object) -> object:
    """Counts, such as species, read 3+3."""
    return "+".join(map(str, value)) if isinstance(value, list) else value


def _numbers(entry: Fields) -> Iterator[tuple[str, object]]:
    for name, field in entry.items():
        if isinstance(field, dict) and not isinstance(field.get("mean", field.get("ideal", [])), list):
            yield from _parts(name, field).items()
    yield from entry.get("convergence", {}).items()


def _parts(name: str, result: Fields) -> dict[str, object]:
    return {name + suffix: result.get(part) for part, suffix in PARTS.items() if part in result or part in ("mean", "error")}


def _doubts(entry: Fields) -> dict[str, str]:
    return {"warnings": " ".join(dict.fromkeys(it["kind"] for it in entry.get("warnings", []) if it.get("severity") != "remark"))}


def _frame(rows: Iterable[Mapping[str, object]], typed: Fields) -> pd.DataFrame:
    """A missing number is NaN, and a key that was typed in another unit gets a second column, such as temperature_K."""
    frame = pd.DataFrame([{name: float("nan") if cell is None else cell for name, cell in row.items()} for row in rows])
    for key, given in typed.items():
        if key in frame:
            as_typed = frame[key].map(dict(zip(given["converted"], map(float, given["values"]), strict=True)))
            frame.insert(list(frame).index(key) + 1, typed_name(key, given), as_typed)
    return frame


def typed_name(key: str, given: Fields) -> str:
    return f"{key}_{given['unit']}".replace(" ", "_")
