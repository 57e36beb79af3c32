import os
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    """An empty working folder, and the command that `dotnet build` has made unless another is named."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("THERMOSTAT_COMMAND", os.environ.get("THERMOSTAT_COMMAND", str(REPOSITORY / "Client/bin/Debug/net10.0/thermostat")))
    monkeypatch.setenv("PYTHONPATH", str(REPOSITORY / "python"))
    monkeypatch.delenv("THERMOSTAT_CLUSTER", raising=False)


@pytest.fixture
def repository():
    return REPOSITORY


@pytest.fixture
def gas():
    """Two free fermions, which take no time and give no warning."""
    return {
        "method": "collapse",
        "units": "oscillator",
        "temperatures": [0.5],
        "replicas": 2,
        "system": {"fermions": 2},
        "interaction": {"strength": 0},
        "run": {"samples": 1000},
    }
