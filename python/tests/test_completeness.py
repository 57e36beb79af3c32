"""Every number and mark of results.json is in the CSV files, in pandas and in xarray."""

import csv
import functools
import math
import operator
import re
import warnings

import pytest

import orleans_thermostat as ot

# What no table holds, by its path within a point or a total.
NOWHERE = {
    r"runs/.*": "The single runs are the averages' raw material, and their final packets are for starting another study.",
    r"warnings/\d+/(results/.*|worst)": "The first is each result's column `doubted`, and the second only picks the message to quote.",
    r"warnings/\d+/severity": "It follows from the kind.",
}

# A sentence would need quotes in a CSV file, which numpy does not read.
SENTENCES = r"warnings/\d+/message|.*/note|why_not_exact|published/source"

# The rest of the document describes the study, and holds no result.
OF_THE_STUDY = {"format", "name", "state", "energy_unit", "length_unit", "time_unit", "units", "swept", "trap", "study", "provenance"}

BRIEF = {"replicas": 2, "run": {"samples": 70, "burn_in": 5}}
STUDIES = {
    "spins": {
        **BRIEF,
        "units": "electronic",
        "temperatures": ["10 K", "20 K"],
        "system": {"dimensions": 2, "permittivity": 12.4, "particles": [1, 2], "field": 2, "g_factor": [-0.44, 2]},
    },
    "ground": {
        **BRIEF,
        "units": "electronic",
        "temperatures": [0, "20 K"],
        "system": {"dimensions": 2, "permittivity": 12.4, "particles": [1, 2, 3], "largest_spin": 1},
    },
    "stretched": {
        **BRIEF,
        "units": "electronic",
        "temperatures": ["20 K"],
        "system": {"dimensions": 2, "permittivity": 12.4, "species": [2, 1], "omega_y": [3, 4.5], "well_width": "12 nm", "field": [0, 1]},
        "run": {**BRIEF["run"], "shots": 10},
    },
    "paper": {
        "method": ["thermometer", "collapse"],
        "temperatures": [20],
        "replicas": 1,
        "system": {"omega": [8, 9]},
        "run": {"cycles": 3, "samples": 70},
    },
    "published": {
        **BRIEF,
        "method": "correlated",
        "units": "oscillator",
        "temperatures": [0.05],
        "system": {"dimensions": 2, "species": [3, 3]},
        "interaction": {"coulomb": 1},
        "walk": {"guide": "plain", "pairs": 8},
    },
    "diagonalised": {
        **BRIEF,
        "method": "collapse",
        "units": "oscillator",
        "temperatures": [0.5],
        "system": {"fermions": 2},
        "interaction": {"strength": 1, "range": 0.7},
    },
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("complete")


@pytest.fixture(params=[*STUDIES, "spins, exact"])
def results(request, folder):
    out = folder / request.param
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ot.ResultWarning)
        if out.exists():
            return ot.load(out)
        if request.param not in STUDIES:
            return ot.exact({**STUDIES["spins"], "temperatures": [0, "10 K"]}, store=folder / "store", out=out)
        return ot.run(STUDIES[request.param], store=folder / f"store of {request.param}", out=out)


def leaves(node, path=()):
    if isinstance(node, dict | list):
        for step, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from leaves(child, (*path, step))
    elif node is not None:
        yield path


def fields_of_results(document):
    assert set(document) - OF_THE_STUDY <= {"points", "totals"}
    for path in leaves({name: document.get(name, []) for name in ("points", "totals")}):
        within = "/".join(map(str, path[2:]))
        if not any(re.fullmatch(pattern, within) for pattern in NOWHERE):
            yield path, within


def holder_of(document, path):
    return functools.reduce(operator.getitem, path[:-1], document)


def kind_of(document, path, within):
    if re.match(r"method|parameters|temperature|sectors/\d+/species", within):
        return "key"
    return "number" if type(holder_of(document, path)[path[-1]]) in (int, float) else "mark"


def of_kind(document, kind):
    return [(path, within) for path, within in fields_of_results(document) if kind_of(document, path, within) == kind]


def test_pandas_and_xarray_have_every_number(results):
    # Each number is replaced by one that nothing else has.
    paths = {1e6 + index + 0.5: path for index, (path, _) in enumerate(of_kind(results.document, "number"))}
    for number, path in paths.items():
        holder_of(results.document, path)[path[-1]] = number
    traced = ot.Results(results.document)

    in_pandas = {cell for name in traced.tables for cell in getattr(traced, name).to_numpy().ravel()}
    in_xarray = {cell for variable in traced.to_xarray().variables.values() for cell in variable.values.ravel()}

    assert len(paths) > 50
    assert [path for number, path in paths.items() if number not in in_pandas] == []
    assert [path for number, path in paths.items() if number not in in_xarray] == []


def test_pandas_and_xarray_have_every_key(results):
    dataset = results.to_xarray()
    for entries, table in (("points", results.summary), ("totals", results.totals)):
        for row, entry in enumerate(results.document.get(entries, [])):
            for key, value in {"method": entry["method"], "temperature": entry["temperature"], **entry["parameters"]}.items():
                cell = "+".join(map(str, value)) if isinstance(value, list) else value
                assert table[key][row] == cell
                assert cell in dataset[key].values


def test_pandas_and_xarray_show_a_change_of_any_mark(results):
    tables = {name: getattr(results, name) for name in results.tables}
    datasets = {name: results.to_xarray([name]) for name in results.tables}
    one_of_each = {(path[0], re.sub(r"\d+", "", within)): path for path, within in of_kind(results.document, "mark")}
    assert one_of_each

    for path in one_of_each.values():
        holder, value = holder_of(results.document, path), holder_of(results.document, path)[path[-1]]
        holder[path[-1]] = not value if isinstance(value, bool) else f"{value}!"
        changed = next((name for name, table in tables.items() if not table.equals(getattr(ot.Results(results.document), name))), None)

        assert changed is not None, path
        assert not datasets[changed].equals(results.to_xarray([changed])), path
        holder[path[-1]] = value


def test_csv_files_have_what_pandas_has(results):
    for name in results.tables:
        table, columns = getattr(results, name), results.document["provenance"]["layouts"][name]["columns"]
        with (results.folder / f"{name}.csv").open(encoding="utf-8") as file:
            rows = list(csv.DictReader(file))

        assert len(rows) == len(table)
        for column, facts in columns.items():
            if column in table and "header" in facts:
                assert all(map(is_written, table[column], [row[facts["header"]] for row in rows])), (name, column)
            elif column in table:
                assert is_elsewhere(column, facts, name, table, rows), (name, column)


def is_written(value, cell):
    if isinstance(value, bool):
        return cell in (["true"] if value else ["false", ""])
    if isinstance(value, str):
        return cell == value
    return math.isnan(value) or float(cell) == value


def is_elsewhere(column, facts, name, table, rows):
    """Whether a column without a header of its own is a sentence, or stands in another column or file."""
    if facts.get("reading") in ("warnings", "remarks"):
        return all(set(kinds.split()) <= set(row["warnings"].split()) for kinds, row in zip(table[column], rows, strict=True))
    if column.endswith("_mean_field"):
        result = column.removesuffix("_mean_field")
        return list(table[column]) == [result in row["mean_field"].split() for row in rows]

    # A key that all points share is in the summary alone.
    return facts.get("reading") == "messages" or re.fullmatch(SENTENCES, facts["field"]) or (facts.get("key") and name != "summary")
