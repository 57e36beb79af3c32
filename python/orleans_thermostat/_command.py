"""Starts the command, follows its events, and stops it in good order."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

Event = dict[str, Any]


@dataclass(frozen=True)
class Outcome:
    exit_code: int
    output: bytes
    events: list[Event]
    """All but those of progress."""

    def texts(self, *kinds: str) -> list[str]:
        return [event["text"] for event in self.events if event["event"] in kinds]


def executable() -> str:
    """The wheel's own, unless THERMOSTAT_COMMAND names another build."""
    command = os.environ.get("THERMOSTAT_COMMAND") or str(Path(__file__).parent / "bin" / "thermostat")
    if not os.access(command, os.X_OK):
        raise FileNotFoundError(f"{command} is no command. Install orleans-thermostat with pip, or set THERMOSTAT_COMMAND to a build.")
    return command


def main() -> NoReturn:
    """The `thermostat` that pip puts on the path."""
    os.execv(executable(), ["thermostat", *sys.argv[1:]])


def call(arguments: Sequence[str], piped: bytes, show: Callable[[Event], None]) -> Outcome:
    """Runs the command to its end. An exception, such as KeyboardInterrupt, is passed on once the runs have checkpointed."""
    events = []
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output:
        given.write(piped)
        given.seek(0)

        # In a session of its own, it gets no Ctrl-C but ours. It stops by itself if this process is killed.
        with subprocess.Popen(
            [executable(), *arguments, "--json", "--progress", "json"],
            stdin=given,
            stdout=output,
            stderr=subprocess.PIPE,
            env={**os.environ, "THERMOSTAT_PARENT": str(os.getpid())},
            start_new_session=True,
        ) as process:
            try:
                for event in map(_event, process.stderr or []):
                    show(event)
                    if event["event"] != "progress":
                        events.append(event)
                process.wait()
            except BaseException:
                _stop(process)
                raise

        output.seek(0)
        return Outcome(process.returncode, output.read(), events)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """Waits for the checkpoints. A second interrupt does not, and costs the work since the last ones."""
    try:
        process.terminate()
        process.communicate()
    finally:
        process.kill()
        process.wait()


def _event(line: bytes) -> Event:
    """A runtime that cannot start does not write JSON."""
    with contextlib.suppress(ValueError):
        if isinstance(event := json.loads(line), dict) and "event" in event:
            return event
    return {"event": "message", "text": line.decode(errors="replace").rstrip()}
