"""A sweep's results, as tables."""

import html
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from orleans_thermostat import _tables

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

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each point: its keys, then each single number with its error and its references."""
        return _tables.scalars(self.document["points"], self._typed)

    @cached_property
    def occupations(self) -> pd.DataFrame:
        """A row for each point and level."""
        return _tables.profile(self.document["points"], "occupations", "occupation", "level", self._typed)

    @cached_property
    def density(self) -> pd.DataFrame:
        """A row for each point and position, which in two and three dimensions is the radius."""
        return _tables.profile(self.document["points"], "density", "density", "position", self._typed)

    @cached_property
    def totals(self) -> pd.DataFrame:
        """A row for each sum over spin sectors; empty without system.particles."""
        return _tables.scalars(self.document.get("totals", []), self._typed)

    @cached_property
    def sectors(self) -> pd.DataFrame:
        """A row for each total and spin sector, with its probability."""
        return _tables.sectors(self.document.get("totals", []), self._typed)

    @cached_property
    def units(self) -> dict[str, str]:
        """By the name of a column; empty for a pure number. Outputs of versions before 1.2 name only those of energy and temperature."""
        named = self.document.get("units") or dict.fromkeys(["energy", "temperature"], self.document["energy_unit"])
        units = {_tables.typed_name(key, given): given["unit"] for key, given in self._typed.items()}
        return units | {name + suffix: unit for name, unit in named.items() for suffix in self._suffixes(name)}

    def to_xarray(self) -> "xarray.Dataset":
        """The summary and the occupations, with the swept keys and the temperature as dimensions, and units as attributes."""
        try:
            import xarray
        except ImportError:
            raise ImportError("to_xarray needs xarray. Install it with: pip install xarray") from None

        dimensions = self._keys(self.summary)
        occupations = self.occupations.set_index([*dimensions, "level"]).filter(like="occupation")
        dataset = xarray.merge([self.summary.set_index(dimensions).to_xarray(), occupations.to_xarray()], join="outer")
        for name, variable in dataset.variables.items():
            if name in self.units:
                variable.attrs["units"] = self.units[str(name)]
        return dataset.assign_attrs(name=self.name)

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

    def _suffixes(self, name: str) -> list[str]:
        is_result = any(f"{name}_error" in table for table in (self.summary, self.totals, self.density))
        return list(_tables.PARTS.values()) if is_result else [""]

    def _keys(self, table: pd.DataFrame) -> list[str]:
        """Older outputs do not say which keys were swept."""
        places = ["method", *dict.fromkeys(key for point in self.document["points"] for key in point["parameters"])]
        swept = self.document["swept"] if "swept" in self.document else [key for key in places if table[key].nunique(dropna=False) > 1]
        return [key for key in swept if key in table and key != "temperature"] + ["temperature"]

    def _glance(self) -> pd.DataFrame:
        """The swept keys as they were typed and each result with its error, under headers with units."""
        table = self.summary if self.totals.empty else self.totals
        keys = [_tables.typed_name(key, self._typed[key]) if key in self._typed else key for key in self._keys(table)]
        results = [str(name).removesuffix("_error") for name in table if str(name).endswith("_error")]
        shown = ["", "_error"] if table[results].notna().any(axis=None) else ["_ideal", "_exact"]
        columns = [name + suffix for name in results for suffix in shown if name + suffix in table]
        glance = table[[*keys, *columns, "warnings"]].dropna(axis="columns", how="all")
        return glance.rename(columns={name: f"{name} ({self.units[name]})" for name in columns if self.units.get(name)})
