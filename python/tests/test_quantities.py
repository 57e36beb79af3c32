import json
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import astropy.units as u
import numpy as np
import pandas as pd
import pint
import pytest
import unyt
import xarray as xr
from astropy.table import Column, MaskedColumn, QTable, Table

import orleans_thermostat as ot
from orleans_thermostat._study import argument_and_input

UNITS = pint.UnitRegistry()
# As in a notebook that typesets its quantities.
UNITS.formatter.default_format = "L"


def piped(value):
    return json.loads(argument_and_input({"system": {"key": value}})[1])["system"]["key"]


def labelled(series, unit):
    series.attrs["units"] = unit
    return series


KELVINS = {
    "unyt": [4.0, 10.0] * unyt.K,
    "astropy": [4, 10] * u.K,
    "column": Column([4.0, 10.0], unit="K"),
    "masked column": MaskedColumn([4.0, 10.0], unit="K"),
    "row": Table({"low": Column([4.0], unit="K"), "high": Column([10.0], unit="K")})[0],
    "row of quantities": QTable({"low": [4] * u.K, "high": [10] * u.K})[0],
    "pint": UNITS.Quantity([4.0, 10.0], "kelvin"),
    "list": [4.0 * unyt.K, 10 * u.K],
    "tuple": (UNITS.Quantity(4.0, "K"), UNITS.Quantity(Decimal("10.0"), "K")),
    "xarray": xr.DataArray([4.0, 10.0], attrs={"units": "K"}),
    "xarray in words": xr.DataArray([4.0, 10.0], attrs={"unit": "kelvin"}),
    "xarray of pint": xr.DataArray(UNITS.Quantity([4.0, 10.0], "K")),
    "coordinate": xr.Dataset(coords={"t": ("t", [4.0, 10.0], {"units": "K"})}).t,
    "series": labelled(pd.Series([4.0, 10.0]), "K"),
    "series of pint": pd.Series([4.0 * UNITS.K, 10.0 * UNITS.K], dtype=object),
}


@pytest.mark.parametrize("kind", KELVINS)
def test_every_kind_of_list_keeps_its_unit(kind):
    assert piped(KELVINS[kind]) == ["4.0 K", "10.0 K"]


def test_units_are_spelled_as_in_a_study_file():
    spelled = [
        ("2.0 uK", [2.0 * UNITS.uK, 2.0 * unyt.uK, 2 * u.uK, xr.DataArray(2.0, attrs={"units": "microkelvin"})]),
        ("2.0 MeV fm", [2.0 * UNITS.fm * UNITS.MeV, 2.0 * unyt.fm * unyt.MeV, 2 * u.fm * u.MeV]),
        ("2.0 um^3", [2.0 * UNITS.um**3, 2.0 * unyt.um**3, 2 * u.um**3]),
        ("2.0 rad/s", [2.0 * UNITS.rad / UNITS.s, 2.0 * unyt.rad / unyt.s, 2 * u.rad / u.s]),
        ("2.0 u", [2.0 * UNITS.amu, 2.0 * UNITS.Da, 2.0 * unyt.Unit("amu"), 2 * u.u]),
        ("2.0 m_e", [2.0 * UNITS.m_e, 2 * u.M_e]),
        ("2.0 Ha a0", [2.0 * UNITS.hartree * UNITS.bohr]),
        ("2.0 MeV/c^2", [2.0 * UNITS.MeV / UNITS.c**2]),
        ("2.0 hbar omega", [xr.DataArray(2.0, attrs={"units": "hbar omega"})]),
        (2.0, [UNITS.Quantity(2.0), 2.0 * unyt.dimensionless, u.Quantity(2), xr.DataArray(2.0, attrs={"units": ""})]),
    ]

    assert [piped(values) for _, values in spelled] == [[text] * len(values) for text, values in spelled]


def test_bare_numbers_of_other_types_are_read():
    numbers = [Fraction(1, 4), Fraction(6, 2), Decimal("0.1"), np.float32(0.5), np.int8(3), np.longdouble(2), np.True_]
    lists = [xr.DataArray([1, 2]), Column([1, 2]), pd.Series([1, 2], index=["unit", "value"]), range(1, 3)]

    assert [float(number) for number in piped(numbers)] == [0.25, 3, 0.1, 0.5, 3, 2, 1]
    assert piped(lists) == [[1, 2]] * 4


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (4 * u.MK, "'MK' is not a unit"),
        (4 * u.N * u.m, "'N m' is not a unit"),
        (4 * UNITS.tonne, "'t' is not a unit"),
        (4 / unyt.s, "'1/s' is not a unit"),
        ([50] * u.percent, "'%' is not a unit"),
        (UNITS.Quantity(4, "degC"), "'°C' is not a unit"),
        (xr.DataArray(UNITS.Quantity([4], "K"), attrs={"units": "mK"}), "its numbers are in K, but are labelled mK"),
        (SimpleNamespace(units="K"), "a SimpleNamespace in K cannot be read"),
    ],
    ids=lambda given: given if isinstance(given, str) else "",
)
def test_unit_that_could_be_misread_is_refused_under_its_key(value, cause):
    with pytest.raises(ot.StudyError, match=f"^study: system.key: {cause}"):
        piped(value)


def test_study_of_quantities_is_the_study_of_their_texts():
    system = {"dimensions": 2, "fermions": 1, "permittivity": 12.4}
    texts = {"temperatures": ["4 K", "7 K", "10 K"], "system": {**system, "omega": "3 meV", "field": "0.5 T", "mass": "0.067 m_e"}}
    quantities = {
        "temperatures": {"from": 4 * unyt.K, "to": 10 * u.K, "step": 3 * UNITS.K},
        "system": {**system, "omega": 3000 * UNITS.ueV, "field": Fraction(1, 2) * UNITS.T, "mass": 0.067 * u.M_e},
    }

    expected, found = (ot.exact({"units": "electronic", **study}).summary for study in (texts, quantities))

    assert list(found["temperature"]) == pytest.approx([0.08617333 * kelvin for kelvin in (4, 7, 10)])
    assert list(found["energy_ideal"]) == list(expected["energy_ideal"])


def test_key_without_such_a_unit_refuses_it():
    gaps = MaskedColumn([4, 10], mask=[False, True], unit="MeV")

    with pytest.raises(ot.StudyError) as refusal:
        ot.exact({"temperatures": gaps, "replicas": 2 * u.K, "run": {"checkpoint_seconds": np.timedelta64(5, "ns")}})

    assert {line.split(": ")[1] for line in str(refusal.value).splitlines()} == {"temperatures", "replicas", "run.checkpoint_seconds"}
