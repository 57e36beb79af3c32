"""Shows a sweep's progress in a terminal or a notebook: with tqdm where that is installed, and else as a line of text."""

import sys
from typing import Any

from orleans_thermostat._command import Event

WIDTH = 20


def is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class ProgressBar:
    """Appears with the first sign of work, so a finished study shows none."""

    def __init__(self) -> None:
        self._tqdm: Any = None
        self._length = 0

    def show(self, event: Event) -> None:
        if event["event"] == "message":
            self._end_line()
            (self._tqdm.write if self._tqdm is not None else print)(event["text"], file=sys.stderr)
        elif event["event"] == "progress" and (event["state"] == "running" or self._tqdm is not None or self._length):
            self._draw(event["progress"], event["text"])

    def close(self) -> None:
        self._end_line()
        if self._tqdm is not None:
            self._tqdm.close()

    def _draw(self, share: float, text: str) -> None:
        if self._tqdm is None:
            self._tqdm = _start_tqdm()
        if self._tqdm is not None:
            self._tqdm.n = share
            self._tqdm.set_description_str(text)
            return

        line = f"{'█' * int(share * WIDTH):░<{WIDTH}} {text}"
        print(f"\r{line:<{self._length}}", end="", file=sys.stderr, flush=True)
        self._length = len(line)

    def _end_line(self) -> None:
        if self._length:
            print(file=sys.stderr)
            self._length = 0


def _start_tqdm() -> Any:
    try:
        from tqdm.auto import tqdm
    except ImportError:
        return None
    return tqdm(total=1, bar_format="{bar} {desc}")
