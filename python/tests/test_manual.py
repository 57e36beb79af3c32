"""The pages that have Python, followed from top to bottom as a reader would."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import matplotlib
import numpy as np
import pytest

import orleans_thermostat as ot

pytestmark = pytest.mark.filterwarnings("ignore::orleans_thermostat.ResultWarning")


def follow(page):
    """Gives the names that its Python has defined. A TOML block is saved under the name on its first line."""
    matplotlib.use("agg")
    names = {}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        if language == "toml":
            Path(code.split()[1]).write_text(code, "utf-8")
        elif language == "python":
            exec(code, names)
        for command in re.findall(r"^thermostat (.*)", code, re.M):
            subprocess.run([os.environ["THERMOSTAT_COMMAND"], *shlex.split(command, comments=True)], check=True, capture_output=True)
    return names


def far_off(table, result):
    """The rows that lie beyond two combined errors."""
    combined = np.hypot(table["error"], table[f"{result}_error"])
    return table[abs(table[result] - table[f"{result}_measured"]) > 2 * combined]


def test_experiments_page_draws_its_figures_and_names_the_points_that_are_off(repository):
    shutil.copytree(repository / "examples", "examples")

    page = follow(repository / "docs/experiments.md")

    impurity, pairing, regularity = page["impurity"], page["pairing"], page["regularity"]
    assert (len(impurity), len(pairing)) == (15, 5)
    assert far_off(impurity, "interaction_energy")[["majority", "contact"]].to_numpy().tolist() == [[5, 2.799]]
    assert list(far_off(pairing, "separation_energy").particles) == [2, 6]
    for atoms in (3, 6):
        assert regularity[atoms, "T = 0.1"] > regularity[atoms, "T = 0.5"] > regularity[atoms, "T = 1.5"]
        assert regularity[atoms, "T = 0.1"] > regularity[atoms, "shuffled"] + 0.02
    assert all(Path(f"{name}.svg").stat().st_size > 10_000 for name in ("impurity", "pairing", "pauli-crystal"))


def test_thermometry_of_the_tutorial_recovers_known_temperatures(repository):
    page = follow(repository / "docs/tutorial-atoms.md")
    temperature = page["temperature"]

    # The true sizes are those of the exact solver, at temperatures that the simulated curve does not have.
    study = re.sub(r"temperatures = .*", "temperatures = [35, 45, 55, 65, 75]", Path("cloud.toml").read_text("utf-8"))
    Path("known.toml").write_text(study, "utf-8")
    known = ot.exact("known.toml").summary
    noise = np.random.default_rng(1).normal(0, 0.01, size=200)
    misses = []
    for truth, size in zip(known.temperature, np.sqrt(known.mean_squared_radius_exact), strict=True):
        found, error = temperature(size, 0.01)
        assert abs(found - truth) < 2 * error < 0.2 * truth
        misses += [(found - truth) / error for found, error in (temperature(size + shift, 0.01) for shift in noise)]

    # One standard error covers 68 %. Only five places of the curve enter, so its own noise does not average out.
    assert 0.5 < np.mean(np.abs(misses) < 1) < 0.8
    from_shots, error = temperature(*page["size_of"](page["results"].shots.query("temperature == 50")))
    assert abs(from_shots - 50) < 4 * error < 25
    assert np.isnan(temperature(0.9, 0.01)).all()
    assert Path("spins.png").exists()
