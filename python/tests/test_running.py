import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import orleans_thermostat as ot

pytestmark = pytest.mark.filterwarnings("error::orleans_thermostat.ResultWarning", "error::orleans_thermostat.StudyWarning")

SCRIPT = """
import orleans_thermostat as ot
try:
    ot.run({study!r}, progress=True)
except KeyboardInterrupt:
    print("interrupted")
"""

IN_A_THREAD = """
from concurrent.futures import ThreadPoolExecutor
import orleans_thermostat as ot
future = ThreadPoolExecutor().submit(ot.run, {study!r}, progress=True)
try:
    future.result()
except KeyboardInterrupt:
    print(future.exception(timeout=200))
"""


def start(study, until="running, [1-9]", script=SCRIPT):
    """Another Python, once its sweep has made progress. A background job would ignore SIGINT."""
    python = subprocess.Popen(
        [sys.executable, "-c", script.format(study=study)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert any(re.search(until, line) for line in python.stderr)
    return python


def behind_a_script(monkeypatch):
    script = Path("wrapper").absolute()
    script.write_text(f'#!/bin/sh\n{shlex.quote(os.environ["THERMOSTAT_COMMAND"])} "$@"\nexit $?\n')
    script.chmod(0o755)
    monkeypatch.setenv("THERMOSTAT_COMMAND", str(script))


def long(gas):
    return {**gas, "replicas": 1, "run": {"samples": 250_000, "checkpoint_seconds": 1e6}}


def status():
    (store,) = Path(".thermostat/studies").iterdir()
    return subprocess.check_output([os.environ["THERMOSTAT_COMMAND"], "list", "--data", store], text=True)


def test_bad_study_names_its_keys_and_no_file(gas):
    with pytest.raises(ot.StudyError) as refusal:
        ot.run({**gas, "replcas": 2, "temperatures": [float("nan")], "system": {"fermions": 25}})

    assert [line.split(": ")[:2] for line in str(refusal.value).splitlines()] == [
        ["study", "replcas"],
        ["study", "temperatures"],
        ["study", "system.fermions"],
    ]
    assert list(Path().iterdir()) == []


def test_warnings_and_notes_are_issued_where_the_user_called(gas):
    with pytest.warns(UserWarning) as issued:
        results = ot.run({**gas, "run": {"samples": 60}, "temperatures": {"from": 1, "to": 2, "step": 5}})

    assert [(warning.category, warning.filename) for warning in issued] == [(ot.StudyWarning, __file__), (ot.ResultWarning, __file__)]
    assert "only one value" in str(issued[0].message)
    assert "Not converged" in str(issued[1].message)
    assert list(results.summary["warnings"]) == ["not_converged"]


def test_failed_runs_raise_with_what_there_is():
    with pytest.raises(ot.RunError, match="1 of 1 runs failed") as failure:
        ot.run({"temperatures": 10, "replicas": 1, "thermometer": {"gain": 1e6, "coupling": 1e6}, "numerics": {"barrier": 0}})

    assert list(failure.value.results.summary["warnings"]) == ["failed_runs"]


def test_finished_study_returns_and_a_grown_one_extends(gas):
    first, again = ot.run(gas), ot.run(gas)
    with pytest.warns(ot.StudyWarning, match="gains 1 point"):
        grown = ot.run({**gas, "temperatures": (0.5, 1), "replicas": 3})
    straight = ot.run({**gas, "temperatures": (0.5, 1), "replicas": 3, "name": "straight"})

    assert again.document == first.document
    assert grown.document["provenance"]["created"] == first.document["provenance"]["created"]
    assert grown.document["points"] == straight.document["points"]
    assert ot.load(first.folder).document == first.document


def test_smaller_study_is_warned_of_the_size_that_it_gets(gas):
    ot.run(gas)

    with pytest.warns(ot.StudyWarning, match="has run.samples = 1000, which is more than is asked for. All of that is used"):
        ot.run({**gas, "run": {"samples": 400}})
    with pytest.warns(ot.StudyWarning) as issued:
        ot.run({**gas, "temperatures": 0.6, "replicas": 1})

    assert "replicas = 2, which is more than is asked for. The new points are computed at that size" in str(issued[-1].message)


def test_two_studies_run_side_by_side(gas):
    other = start({**gas, "seed": 2, "replicas": 1, "run": {"samples": 10**9}}, until="1 running")
    try:
        with pytest.warns(ot.StudyWarning, match="gains 1 point|leaves out 1 point"), ThreadPoolExecutor() as pool:
            results = list(pool.map(ot.run, [{**gas, "temperatures": temperature} for temperature in (0.5, 1)]))
        assert other.poll() is None
    finally:
        other.send_signal(signal.SIGINT)
        other.communicate()

    assert [list(one.summary["temperature"]) for one in results] == [[0.5], [1]]
    assert len(list(Path(".thermostat/studies").iterdir())) == 2


def test_files_and_dictionaries_share_one_store_side_by_side(gas):
    Path("endless.json").write_text(json.dumps({**gas, "replicas": 1, "run": {"samples": 10**12}}))
    Path("short.json").write_text(json.dumps(gas))
    other = start("endless.json", until="1 running")
    try:
        with pytest.warns(ot.StudyWarning, match="gains 1 point|leaves out 1 point"), ThreadPoolExecutor() as pool:
            versions = [pool.submit(ot.run, {**gas, "temperatures": temperature}, store=".thermostat") for temperature in (1, 2)]
            results = [ot.run("short.json"), *(version.result() for version in versions)]
        assert other.poll() is None
    finally:
        other.send_signal(signal.SIGINT)
        other.communicate()

    assert [list(one.summary["temperature"]) for one in results] == [[0.5], [1], [2]]
    assert not Path(".thermostat/studies").exists()


def test_interrupt_checkpoints_and_the_same_call_ends_with_the_same_bits(gas):
    python = start(long(gas))

    python.send_signal(signal.SIGINT)

    assert python.communicate()[0] == "interrupted\n"
    assert re.search(r"interrupted +[1-9]\d?%", status())
    assert ot.run(long(gas)).document["points"] == ot.run({**long(gas), "name": "straight"}).document["points"]


def test_ctrl_c_stops_a_sweep_that_a_thread_has_started(gas):
    python = start(long(gas), script=IN_A_THREAD)

    # A terminal and a notebook both interrupt the whole group.
    os.killpg(python.pid, signal.SIGINT)

    assert "The work so far is saved" in python.communicate()[0]
    assert re.search(r"interrupted +[1-9]\d?%", status())


def test_command_behind_a_script_runs_and_checkpoints_at_an_interrupt(gas, monkeypatch):
    behind_a_script(monkeypatch)
    python = start(long(gas))

    python.send_signal(signal.SIGINT)

    assert python.communicate()[0] == "interrupted\n"
    assert re.search(r"interrupted +[1-9]\d?%", status())


@pytest.mark.skipif(sys.platform != "linux", reason="Reads /proc.")
@pytest.mark.parametrize("has_script", [False, True])
def test_killed_kernel_leaves_no_process_and_loses_no_work(gas, monkeypatch, has_script):
    if has_script:
        behind_a_script(monkeypatch)
    python = start(long(gas))
    (command,) = Path(".thermostat/studies").glob("*/owner")
    state = Path("/proc", command.read_text().splitlines()[1], "stat")

    python.kill()
    python.communicate()

    deadline = time.monotonic() + 240
    while subprocess.run(["grep", "-qsv", ") Z ", state]).returncode == 0:
        assert time.monotonic() < deadline
        time.sleep(0.1)
    assert re.search(r"interrupted +[1-9]\d?%", status())


def test_paths_with_spaces_and_quotes():
    odd = Path('-it\'s a "folder" of $HOME=ü')
    odd.mkdir()
    study = odd / "my 'study'.toml"
    study.write_text("method = 'collapse'\ninteraction.strength = 0\ntemperatures = 5\nreplicas = 2\nrun.samples = 1000")

    results = ot.run(study, store=odd / "a store", out=str(odd / '"out"'), threads=1)

    assert results.name == "my 'study'"
    assert results.report == (odd / '"out"/report.html').absolute()
    assert ot.load(results.folder).document == results.document
    assert (odd / "a store/sweeps").is_dir()


def test_progress_is_a_bar_with_and_without_tqdm(gas, capsys, monkeypatch):
    ot.run(gas, progress=True)
    with_tqdm = capsys.readouterr().err
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    ot.run({**gas, "seed": 2}, progress=True)
    without = capsys.readouterr().err
    ot.run({**gas, "seed": 3})

    assert all(re.search(r"█+ study-\w+: completed, 100%", shown) for shown in (with_tqdm, without))
    assert capsys.readouterr().err == ""
