import json
import math
import pickle
import warnings

import numpy as np
import pytest

import orleans_thermostat as ot

DOT = {
    "method": "collapse",
    "units": "electronic",
    "temperatures": ["10 K", "20 K"],
    "replicas": np.int64(2),
    "system": {"dimensions": 2, "particles": np.arange(1, 4), "omega": np.array([3.0, 5.0]), "permittivity": 12.4, "g_factor": None},
    "run": {"samples": 120},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("dot")


@pytest.fixture
def dot(folder):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ot.ResultWarning)
        return ot.load(folder / "out") if (folder / "out").exists() else ot.run(DOT, store=folder / "store", out=folder / "out")


def bits(values):
    return [None if value is None or math.isnan(value) else float(value).hex() for value in values]


def test_tables_hold_results_json_to_the_last_bit(dot):
    written = json.loads((dot.folder / "results.json").read_text())
    points, totals = written["points"], written["totals"]

    assert bits(dot.summary["temperature"]) == bits(point["temperature"] for point in points)
    assert bits(dot.summary["interaction.coulomb"]) == bits(point["parameters"]["interaction.coulomb"] for point in points)
    for part, suffix in {"mean": "", "error": "_error", "ideal": "_ideal"}.items():
        assert bits(dot.summary["energy" + suffix]) == bits(point["energy"][part] for point in points)
        assert bits(dot.occupations["occupation" + suffix]) == bits(p for point in points for p in point["occupations"][part])
        assert bits(dot.density["density" + suffix]) == bits(n for point in points for n in point["density"][part])
        assert bits(dot.totals["free_energy" + suffix]) == bits(total["free_energy"][part] for total in totals)
        assert bits(dot.sectors["probability" + suffix]) == bits(it["probability"][part] for total in totals for it in total["sectors"])
    assert bits(dot.density["position"]) == bits(r for point in points for r in point["density"]["position"])
    assert list(dot.summary["system.species"].unique()) == ["1", "1+1", "2", "2+1", "3"]
    assert dot.report.is_file()


def test_missing_values_are_nan(dot):
    assert list(dot.totals["addition_energy"].isna()) == list(dot.totals["system.particles"] == 3)
    few = dot.summary[dot.summary["system.fermions"] < 3]
    assert list(few["energy_exact"].notna()) == list(few["system.fermions"] == 2)
    assert dot.density["density_error"].isna().any()
    assert dot.density["density_error"].dtype == dot.summary["energy_exact"].dtype == float


def test_units_follow_the_study_and_what_was_typed(dot):
    names = ["energy", "energy_error", "temperature", "temperature_K", "system.omega", "density", "position", "entropy"]

    assert [dot.units[name] for name in names] == ["meV", "meV", "meV", "K", "meV", "1/nm^2", "nm", "k_B"]
    assert set(dot.summary["temperature_K"]) == {10, 20}


def test_xarray_has_the_swept_keys_as_dimensions(dot):
    dataset = dot.to_xarray()
    row = dot.summary.iloc[-1]

    assert dataset["energy"].dims == ("system.particles", "system.species", "system.omega", "temperature")
    assert dataset["energy"].sel({key: row[key] for key in dataset["energy"].dims}).item() == row["energy"]
    assert dataset["occupation"].dims[-1] == "level"
    assert dataset["energy"].attrs["units"] == dataset["system.omega"].attrs["units"] == "meV"


def test_xarray_has_the_totals_and_the_profiles_beside_the_points(dot):
    dataset = dot.to_xarray()

    assert dataset["total_energy"].dims == ("system.particles", "system.omega", "temperature")
    assert dataset["conditional_density"].dims[-2:] == ("y_index", "x_index")
    assert dataset["conditional_density_x"].dims[-2:] == ("temperature", "x_index")
    assert dataset["conditional_density_x"].attrs["units"] == "nm"
    assert dataset["energy_doubted"].dtype == bool
    assert "density" not in dot.to_xarray(["summary", "totals"])


def test_an_unknown_table_is_refused_with_the_known_ones(dot):
    with pytest.raises(AttributeError, match="no 'cloud'.*conditional_density"):
        _ = dot.cloud


def test_every_csv_file_is_a_table_of_its_name(dot):
    for file in dot.folder.glob("*.csv"):
        table = getattr(pickle.loads(pickle.dumps(dot)), file.stem)

        assert len(table) == len(file.read_text().splitlines()) - 1 > 0
        assert set(table["temperature_K"]) == {10, 20}
    assert set(dot.timeseries["system.species"]) == set(dot.summary["system.species"])
    assert dot.units["time"] == "ps"


def test_a_torn_folder_is_loaded_with_a_warning(gas, tmp_path):
    ot.exact(gas, out="out")
    (tmp_path / "out/OUTPUTS-INCOMPLETE.txt").write_text("Some files\nare older.")

    with pytest.warns(ot.ResultWarning, match="Some files are older"):
        assert len(ot.load("out").summary) == 1


def test_a_repeated_warning_is_given_in_the_words_of_its_worst_point(gas):
    with pytest.warns(ot.ResultWarning) as given:
        results = ot.run({**gas, "temperatures": [0.5, 1, 2], "run": {"samples": 85, "burn_in": 50}})

    worths = results.summary["effective_samples"]
    assert worths.astype(int).nunique() > 1
    assert any(f"worth {int(worths.min())} independent" in str(warning.message) for warning in given)


def test_a_notebook_shows_a_table_and_the_name_as_text(gas):
    results = ot.exact({**gas, "name": "<b>&"})

    assert "&lt;b&gt;&amp;" in results._repr_html_()
    assert "<th>energy_ideal (hbar omega)</th>" in results._repr_html_()
    assert results.summary["energy_ideal"][0] == pytest.approx(2 + 1 / math.expm1(2) + 2 / math.expm1(4))
    assert results.report is None


@pytest.mark.filterwarnings("ignore::orleans_thermostat.ResultWarning")
def test_outputs_of_each_release_load(repository):
    for released in sorted((repository / "tests/reference/released").glob("format-?")):
        results = ot.load(released)

        assert results.to_xarray()["energy"].size == len(results.summary) == 2
        assert "energy_error" in repr(results)


@pytest.mark.filterwarnings("ignore::orleans_thermostat.ResultWarning")
def test_outputs_of_each_kind_of_released_sweep_load(repository):
    kinds = sorted((repository / "tests/reference/released").glob("format-?-*"))
    assert kinds
    for released in kinds:
        results = ot.load(released)

        assert results.to_xarray()["energy"].count() == results.summary["energy"].count() > 0
