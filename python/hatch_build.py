"""Puts the self-contained command into the wheel."""

import platform
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# By system and processor: .NET's runtime, and the oldest platform on which that runs.
PLATFORMS = {
    ("Linux", "x86_64"): ("linux-x64", "manylinux_2_27_x86_64"),
    ("Linux", "aarch64"): ("linux-arm64", "manylinux_2_27_aarch64"),
    ("Darwin", "x86_64"): ("osx-x64", "macosx_14_0_x86_64"),
    ("Darwin", "arm64"): ("osx-arm64", "macosx_14_0_arm64"),
}

NO_SDK = (
    "Building orleans-thermostat from its source needs the .NET 10 SDK, with `dotnet` on the path. "
    "Install it from https://dotnet.microsoft.com/download, or install a wheel that was built elsewhere, which needs no .NET."
)


class CommandHook(BuildHookInterface):  # type: ignore[type-arg]
    _folder: str | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        here = (platform.system(), platform.machine())
        if here not in PLATFORMS:
            raise SystemExit(f"orleans-thermostat runs on Linux and macOS, not on {' '.join(here)}. On Windows, use WSL.")
        if not self._has_sdk():
            raise SystemExit(NO_SDK)

        runtime, tag = PLATFORMS[here]
        self._folder = tempfile.mkdtemp()
        subprocess.run(["bash", Path(self.root, "packaging", "publish.sh"), runtime, self._folder], check=True)
        build_data.update(pure_python=False, tag=f"py3-none-{tag}")
        build_data["force_include"][self._folder] = "orleans_thermostat/bin"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._folder is not None:
            shutil.rmtree(self._folder)

    def _has_sdk(self) -> bool:
        """In the repository, dotnet gives its version only if an SDK satisfies global.json."""
        dotnet = shutil.which("dotnet")
        return dotnet is not None and subprocess.run([dotnet, "--version"], cwd=self.root, capture_output=True).returncode == 0
