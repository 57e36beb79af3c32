"""Sets tables side by side in one xarray Dataset."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd
import xarray

from orleans_thermostat._layouts import Column, Layout


def variables(table: pd.DataFrame, layout: Layout, keys: Sequence[str], units: Mapping[str, str]) -> Iterator[xarray.Dataset]:
    """Each column spans the keys, and only those loops along which it varies. The other keys stand once, with the summary."""
    by_loops: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in map(str, table):
        column = layout.columns.get(name, Column("", is_key=True))
        if name not in keys and name not in layout.loops and not (column.is_key and layout.stem):
            by_loops[_loops_of(column, layout)].append(name)

    for loops, names in by_loops.items():
        dimensions = [*keys, *loops]
        dataset = table.drop_duplicates(dimensions).set_index(dimensions)[names].to_xarray()
        for label, variable in dataset.variables.items():
            if label in units:
                variable.attrs["units"] = units[str(label)]
        yield dataset.rename({name: full_name(name, layout) for name in names})


def merge(parts: Sequence[xarray.Dataset], flags: Sequence[str]) -> xarray.Dataset:
    """A flag is false where the grid of the keys has no point, so that it stays a flag."""
    dataset = xarray.merge(parts, join="outer", compat="no_conflicts")
    return dataset.assign({name: dataset[name].fillna(False).astype(bool) for name in flags if name in dataset})


def full_name(column: str, layout: Layout) -> str:
    return column if column.startswith(layout.stem) else f"{layout.stem}_{column}"


def _loops_of(column: Column, layout: Layout) -> tuple[str, ...]:
    steps = column.path.split("/")
    return tuple(loop for depth, loop in enumerate(layout.loops) if f"#{depth}" in steps or column.reading == "mean_field")
