"""A sweep's results, as tables."""

import html
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from orleans_thermostat import _tables
from orleans_thermostat._layouts import Layout, layouts_of, named_units

if TYPE_CHECKING:
    import xarray


class Results:
    """The numbers of results.json, to the last bit. Keys are columns under their full names, and a missing value is NaN."""

    def __init__(self, document: dict[str, Any], folder: Path | None = None) -> None:
        self.document = document
        """All of results.json."""
        self.folder = folder
        """Holds the CSV files and the plots, if any were written."""

    @property
    def name(self) -> str:
        return str(self.document["name"])

    @property
    def report(self) -> Path | None:
        """The page with the figures."""
        return None if self.folder is None else self.folder / "report.html"

    @property
    def tables(self) -> list[str]:
        """The names of the tables that hold this sweep's results.json. Each is an attribute, and is named as its CSV file is."""
        return [name for name, layout in self._layouts.items() if self.document.get(layout.entries)]

    def __getattr__(self, name: str) -> pd.DataFrame:
        """Any further one of the `tables`, such as pair_distances_like, conditional_density or levels."""
        # Python's own probes, as of pickle, come before there is a document.
        if name.startswith("_") or name == "document":
            raise AttributeError(name)
        if name not in self.tables:
            raise AttributeError(self._no_table(name))
        return self._table(name)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.tables})

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each point: its keys, then each single number with its error, its references and its marks."""
        return self._table("summary")

    @cached_property
    def occupations(self) -> pd.DataFrame:
        """A row for each point and level."""
        return self._table("occupations")

    @cached_property
    def density(self) -> pd.DataFrame:
        """A row for each point and position, which in two and three dimensions is the radius."""
        return self._table("density")

    @cached_property
    def totals(self) -> pd.DataFrame:
        """A row for each sum over spin sectors; empty without system.particles."""
        return self._table("totals")

    @cached_property
    def sectors(self) -> pd.DataFrame:
        """A row for each total and spin sector, with its probability."""
        return self._table("sectors")

    @cached_property
    def spectrum(self) -> pd.DataFrame:
        """A row for each point and each of its lowest exact levels, with its spin and its angular momentum or parity."""
        return self._table("spectrum")

    @cached_property
    def timeseries(self) -> pd.DataFrame:
        """Moments of each point's first replica. They are read from the folder, and are empty without one."""
        return self._file("timeseries")

    @cached_property
    def shots(self) -> pd.DataFrame:
        """A row for each fermion of each single shot. They are read from the folder, and are empty without run.shots."""
        return self._file("shots")

    @cached_property
    def units(self) -> dict[str, str]:
        """By the name of a column; empty for a pure number."""
        typed = {_tables.typed_name(key, given): given["unit"] for key, given in self._typed.items()}
        columns = [entry for layout in self._layouts.values() for entry in layout.columns.items()]
        return typed | {name: column.unit for name, column in columns if column.unit is not None} | named_units(self.document)

    def to_xarray(self, tables: Iterable[str] | None = None) -> "xarray.Dataset":
        """These `tables`, or all, with the swept keys and the temperature as dimensions, and units as attributes."""
        try:
            from orleans_thermostat import _dataset
        except ImportError:
            raise ImportError("to_xarray needs xarray. Install it with: pip install xarray") from None

        parts: list[xarray.Dataset] = []
        flags: list[str] = []
        for name in self.tables if tables is None else tables:
            if name not in self.tables:
                raise ValueError(self._no_table(name))
            table, layout = self._table(name, with_places=True), self._layouts[name]
            keys = [key for key in self._keys(table) if key not in layout.loops]
            parts += _dataset.variables(table, layout, keys, self.units)
            flags += [_dataset.full_name(str(column), layout) for column in table.select_dtypes(bool)]
        return _dataset.merge(parts, flags).assign_attrs(name=self.name)

    def __repr__(self) -> str:
        return f"{self._headline}\n{self._glance().to_string(index=False, max_rows=40)}"

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(self._headline)}</p>{self._glance().to_html(index=False, max_rows=40, na_rep='')}"

    @property
    def _typed(self) -> dict[str, Any]:
        return dict(self.document["provenance"].get("typed", {}))

    @property
    def _headline(self) -> str:
        return f"{self.name}: {self.document['state']}"

    @cached_property
    def _layouts(self) -> dict[str, Layout]:
        return layouts_of(self.document)

    def _no_table(self, name: str) -> str:
        return f"These results have no {name!r}. Their tables are: {', '.join(self.tables)}."

    def _table(self, name: str, with_places: bool = False) -> pd.DataFrame:
        if name not in self._layouts:
            return pd.DataFrame()
        return _tables.with_typed_keys(_tables.frame(self.document, self._layouts[name], with_places), self._typed)

    def _file(self, name: str) -> pd.DataFrame:
        if self.folder is None or name not in self._layouts:
            return pd.DataFrame()
        return _tables.with_typed_keys(_tables.from_file(self.folder / f"{name}.csv", self._layouts[name]), self._typed)

    def _keys(self, table: pd.DataFrame) -> list[str]:
        """Older outputs do not say which keys were swept."""
        places = ["method", *dict.fromkeys(key for point in self.document["points"] for key in point["parameters"])]
        swept = self.document["swept"] if "swept" in self.document else [key for key in places if table[key].nunique(dropna=False) > 1]
        return [key for key in swept if key in table and key != "temperature"] + ["temperature"]

    def _glance(self) -> pd.DataFrame:
        """The swept keys as they were typed and each result with its error, under headers with units."""
        table = self.summary if self.totals.empty else self.totals
        keys = [_tables.typed_name(key, self._typed[key]) if key in self._typed else key for key in self._keys(table)]
        results = [str(name).removesuffix("_error") for name in table if str(name).endswith("_error") and name != "published_energy_error"]
        shown = ["", "_error"] if table[results].notna().any(axis=None) else ["_ideal", "_exact"]
        columns = [name + suffix for name in results for suffix in shown if name + suffix in table]
        glance = table[[*keys, *columns, "warnings"]].dropna(axis="columns", how="all")
        return glance.rename(columns={name: f"{name} ({self.units[name]})" for name in columns if self.units.get(name)})
