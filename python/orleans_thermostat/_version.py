"""The version, which Directory.Build.props sets for the command and the package alike."""

import re
from importlib import metadata
from pathlib import Path


def _version() -> str:
    """A clone may be ahead of what pip has recorded, or not be installed at all."""
    sources = Path(__file__).parents[1]
    settings = sources.parent / "Directory.Build.props"
    if sources.name == "python" and settings.is_file() and (found := re.search("<Version>([^<]+)", settings.read_text("utf-8"))):
        return found[1]
    return metadata.version("orleans-thermostat")


__version__ = _version()
