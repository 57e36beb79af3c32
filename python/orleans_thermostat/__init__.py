"""The thermodynamics of trapped fermions, computed by the `thermostat` command and read into pandas.

A study is a dictionary with the keys of a study file, or the path of such a file.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from orleans_thermostat._errors import ResultWarning, RunError, StudyError, StudyWarning

__all__ = ["ResultWarning", "Results", "RunError", "Study", "StudyError", "StudyWarning", "exact", "load", "run"]

# The `thermostat` that pip installs passes through this file, and must not wait for pandas. These modules load at their first use.
_MODULES = {"Results": "_results", "Study": "_study", "exact": "_sweeps", "load": "_sweeps", "run": "_sweeps", "__version__": "_version"}

if TYPE_CHECKING:
    from orleans_thermostat._results import Results
    from orleans_thermostat._study import Study
    from orleans_thermostat._sweeps import exact, load, run
    from orleans_thermostat._version import __version__ as __version__
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_MODULES})
