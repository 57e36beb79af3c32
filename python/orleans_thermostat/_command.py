"""Starts the command, follows its events, and stops it in good order."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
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

    # Python interrupts only its main thread. There the command has a session of its own, and gets no Ctrl-C but ours.
    # For any other thread it stays in Python's process group, to which a terminal or a notebook sends the interrupt.
    is_apart = threading.current_thread() is threading.main_thread()
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output:
        given.write(piped)
        given.seek(0)

        # It stops by itself if this process is killed.
        with subprocess.Popen(
            [executable(), *arguments, "--json", "--progress", "json"],
            stdin=given,
            stdout=output,
            stderr=subprocess.PIPE,
            env={**os.environ, "THERMOSTAT_PARENT": str(os.getpid())},
            start_new_session=is_apart,
        ) as process:
            try:
                for event in map(_event, process.stderr or []):
                    show(event)
                    if event["event"] != "progress":
                        events.append(event)
                process.wait()
            except BaseException:
                _stop(process, is_apart)
                raise

        output.seek(0)
        return Outcome(process.returncode, output.read(), events)


def _stop(process: "subprocess.Popen[bytes]", is_apart: bool) -> None:
    """Waits for the checkpoints. A second interrupt does not, and costs the work since the last ones."""

    def send(number: int) -> None:
        # The whole group is told, since the process may be a script that waits for the command.
        if process.returncode is None:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                (os.killpg if is_apart else os.kill)(process.pid, number)

    try:
        send(signal.SIGTERM)
        process.communicate()
    finally:
        send(signal.SIGKILL)
        process.wait()


def _event(line: bytes) -> Event:
    """A runtime that cannot start does not write JSON."""
    with contextlib.suppress(ValueError):
        if isinstance(event := json.loads(line), dict) and "event" in event:
            return event
    return {"event": "message", "text": line.decode(errors="replace").rstrip()}
