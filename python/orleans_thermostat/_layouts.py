"""The definitions of the tables, which the command writes into results.json and also makes its CSV files from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

Fields = Mapping[str, Any]

# The parts of a result, and what each adds to the name of its column.
PARTS = {"mean": "", "error": "_error", "ideal": "_ideal", "exact": "_exact"}


@dataclass(frozen=True)
class Column:
    path: str
    """Leads from an entry to the value, or from the whole document if it begins with /. The step #0 is the place in the first loop."""
    unit: str | None = None
    reading: str = "value"
    is_key: bool = False
    header: str | None = None
    """In the CSV file."""


@dataclass(frozen=True)
class Layout:
    entries: str
    """The list in results.json whose entries give the rows; empty for a table that only its CSV file holds."""
    columns: dict[str, Column]
    loops: dict[str, str] = field(default_factory=dict)
    """The paths of the lists that give an entry several rows, by the name of their dimension and the outermost first."""
    stem: str = ""
    """What the columns' names begin with where all tables stand side by side."""


def layouts_of(document: Fields) -> dict[str, Layout]:
    if "layouts" not in document["provenance"]:
        return _of_earlier_outputs(document)
    return {name: _layout(table) for name, table in document["provenance"]["layouts"].items()}


def named_units(document: Fields) -> dict[str, str]:
    """Outputs of versions before 1.2 name only the units of energy and temperature."""
    return dict(document.get("units") or dict.fromkeys(["energy", "temperature"], document["energy_unit"]))


def _layout(table: Fields) -> Layout:
    columns = {
        name: Column(facts.get("field", ""), facts.get("unit"), facts.get("reading", "value"), facts.get("key", False), facts.get("header"))
        for name, facts in table["columns"].items()
    }
    return Layout(table["entries"] or "", columns, table["loops"], table["stem"])


def _of_earlier_outputs(document: Fields) -> dict[str, Layout]:
    """Outputs up to version 1.2 do not define their tables. These are the ones that Python then had, found by the fields' shapes."""
    units = named_units(document)

    def keys(entries: str) -> dict[str, Column]:
        parameters = {key: f"parameters/{key}" for entry in document.get(entries, []) for key in entry["parameters"]}
        paths = {"method": "method", **parameters, "temperature": "temperature"}
        return {name: Column(path, is_key=True) for name, path in paths.items()}

    def result(name: str, path: str, index: str = "") -> dict[str, Column]:
        return {name + suffix: Column(f"{path}/{part}{index}", units.get(name)) for part, suffix in PARTS.items()}

    def scalars(entries: str, stem: str) -> Layout:
        columns = keys(entries)
        for entry in document.get(entries, []):
            for name, value in entry.items():
                if isinstance(value, dict) and not isinstance(value.get("mean", value.get("ideal", [])), list):
                    columns |= result(name, name)
            columns |= {name: Column(f"convergence/{name}") for name in entry.get("convergence", {})}
        return Layout(entries, columns | {"warnings": Column("warnings", reading="warnings")}, stem=stem)

    occupations = {"level": Column("#0"), **result("occupation", "occupations", "/#0")}
    density = {"position": Column("density/position/#0"), **result("density", "density", "/#0")}
    sectors = {"system.species": Column("sectors/#0/species", is_key=True), **result("probability", "sectors/#0/probability")}
    return {
        "summary": scalars("points", stem=""),
        "occupations": Layout("points", keys("points") | occupations, {"level": "occupations/ideal"}, "occupation"),
        "density": Layout("points", keys("points") | density, {"position_index": "density/position"}, "density"),
        "totals": scalars("totals", stem="total"),
        "sectors": Layout("totals", keys("totals") | sectors, {"system.species": "sectors"}, "probability"),
    }
