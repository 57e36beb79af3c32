"""Runs, solves or loads a study."""

import json
import os
import warnings
from pathlib import Path
from typing import Any

from orleans_thermostat._command import Event, Outcome, call
from orleans_thermostat._errors import ResultWarning, RunError, StudyError, StudyWarning
from orleans_thermostat._paths import as_meant, of_command
from orleans_thermostat._progress import ProgressBar, is_watched
from orleans_thermostat._results import Results
from orleans_thermostat._study import Study, argument_and_input

Folder = str | os.PathLike[str]

BAD_INPUT = 2
INCOMPLETE_MARK = "OUTPUTS-INCOMPLETE.txt"


def run(
    study: Study, *, store: Folder | None = None, out: Folder | None = None, threads: int | None = None, progress: bool | None = None
) -> Results:
    """Runs a study, or goes on with it: a finished one returns at once, and a grown one computes only what is new.

    An interrupt checkpoints before KeyboardInterrupt is raised, and the same call then continues.

    Args:
        study: The keys of a study file, or its path.
        store: The folder of the checkpoints. By default, each dictionary has one of its own in .thermostat.
        out: The folder of the outputs; by default, one in results.
        threads: By default, all cores.
        progress: Whether to show a bar; by default, in a terminal or a notebook.

    Raises:
        StudyError: The study was refused.
        RunError: Runs or the store have failed, or the sweep was stopped from elsewhere.
    """
    bar = ProgressBar()
    is_shown = is_watched() if progress is None else progress
    try:
        results = _results("run", study, {"data": store, "out": out, "threads": threads}, bar if is_shown else None)
    finally:
        bar.close()
    _warn_of(results)
    return results


def exact(study: Study, *, store: Folder | None = None, out: Folder | None = None, threads: int | None = None) -> Results:
    """The reference values of a study, without simulating. They are in the columns that end in _ideal and _exact.

    What takes long to solve is kept in the store, for any later study.
    """
    results = _results("exact", study, {"data": store, "out": out, "threads": threads}, bar=None)
    return results if out is None else Results(results.document, Path(as_meant(out)).absolute())


def load(path: Folder) -> Results:
    """The results in an output folder, or in its results.json."""
    named = Path(as_meant(path))
    file = named / "results.json" if named.is_dir() else named
    if not file.is_file():
        raise FileNotFoundError(f"There is no {file}. Name a sweep's output folder, such as results/NAME.")
    try:
        document = json.loads(file.read_bytes())
    except ValueError:
        document = None
    if not isinstance(document, dict) or "points" not in document:
        raise ValueError(f"{file} holds no results. `thermostat report NAME` writes them again.")

    if (mark := file.parent / INCOMPLETE_MARK).is_file():
        warnings.warn(f"{file.parent}: {' '.join(mark.read_text('utf-8').split())}", ResultWarning, stacklevel=2)

    results = Results(document, file.absolute().parent)
    _warn_of(results)
    return results


def _results(command: str, study: Study, options: dict[str, Folder | int | None], bar: ProgressBar | None) -> Results:
    def show(event: Event) -> None:
        # At once, since a misread study may run for hours. The frames are this one, call, _results, run and the user's.
        if event["event"] == "note":
            warnings.warn(event["text"], StudyWarning, stacklevel=5)
        elif bar is not None:
            bar.show(event)

    argument, piped = argument_and_input(study)
    flags = [f"--{name}={_text(value)}" for name, value in options.items() if value is not None]
    outcome = call([command, argument, *flags], piped, show)
    if outcome.exit_code == BAD_INPUT:
        raise StudyError("\n".join(outcome.texts("error")))

    results = _parsed(outcome)
    if outcome.exit_code != 0 or results is None:
        reasons = outcome.texts("error") or outcome.texts("message")[-10:] or [f"The command ended with code {outcome.exit_code}."]
        raise RunError("\n".join(reasons), results)
    return results


def _text(value: object) -> str:
    """The command is given no leading ~, which it would read by itself."""
    text = as_meant(value) if isinstance(value, str | os.PathLike) else str(value)
    return f"./{text}" if text.startswith("~") else text


def _parsed(outcome: Outcome) -> Results | None:
    try:
        document = json.loads(outcome.output)
    except ValueError:
        return None
    folder = next((of_command(event["folder"]) for event in outcome.events if event["event"] == "outputs"), None)
    return Results(document, folder) if "points" in document else None


def _warn_of(results: Results) -> None:
    """Once for each kind, in the words of the worst point that has it. Earlier outputs do not say which that is."""
    kinds: dict[str, list[dict[str, Any]]] = {}
    for entry in results.document["points"] + results.document.get("totals", []):
        for warning in entry.get("warnings", []):
            if warning.get("severity") != "remark":
                kinds.setdefault(warning["kind"], []).append(warning)
    for kind, alike in kinds.items():
        worst = max(alike, key=lambda warning: "worst" in warning)
        warnings.warn(f"{results.name}, in the rows with the warning {kind}: {worst['message']}", ResultWarning, stacklevel=3)
