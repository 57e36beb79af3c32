import os
import subprocess
import sys
from pathlib import Path

import pytest

import orleans_thermostat as ot

STUDY = "method = 'collapse'\ninteraction.strength = 0\ntemperatures = 5\nreplicas = 2\nrun.samples = 1000"


@pytest.fixture
def home(monkeypatch):
    Path("home").mkdir()
    monkeypatch.setenv("HOME", str(Path("home").absolute()))
    return Path("home").absolute()


def test_tilde_is_the_home_folder(home):
    (home / "s.toml").write_text(STUDY)

    results = ot.run("~/s.toml", store="~/store", out=Path("~/out"))
    references = ot.exact("~/s.toml", out="~/exact")

    assert (results.folder, references.folder) == (home / "out", home / "exact")
    assert ot.load("~/out").document == results.document
    assert (home / "store/sweeps").is_dir()
    assert not Path("~").exists()


def test_work_in_a_folder_named_tilde_is_found_with_a_warning(home):
    Path("~/out").mkdir(parents=True)
    Path("~/out/results.json").write_text('{"points": []}')

    with pytest.warns(ot.StudyWarning, match="a folder named ~"):
        assert ot.load("~/out").folder == Path("~/out").absolute()


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere file names are always UTF-8.")
def test_folder_with_an_umlaut_is_found_where_file_names_are_ascii():
    Path("s.toml").write_text(STUDY)
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    code = r"""
import sys, orleans_thermostat as ot
results = ot.run("s.toml", out="k\xfchl")
print(sys.getfilesystemencoding(), results.report.is_file(), ot.load("k\xfchl").folder == results.folder)
"""

    assert subprocess.check_output([sys.executable, "-c", code], env=ascii_only, text=True) == "ascii True True\n"
    assert "kühl".encode() in os.listdir(b".")  # noqa: PTH208
