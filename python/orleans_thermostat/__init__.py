"""The thermodynamics of trapped fermions, computed by the `thermostat` command and read into pandas.

A study is a dictionary with the keys of a study file, or the path of such a file.
"""

from orleans_thermostat._errors import ResultWarning, RunError, StudyError, StudyWarning
from orleans_thermostat._results import Results
from orleans_thermostat._study import Study
from orleans_thermostat._sweeps import exact, load, run

__all__ = ["ResultWarning", "Results", "RunError", "Study", "StudyError", "StudyWarning", "exact", "load", "run"]
