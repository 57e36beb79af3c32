"""Puts the self-contained command into the wheel."""

import platform
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags

# By system and processor: .NET's runtime, and the oldest platform on which that runs.
PLATFORMS = {
    ("Linux", "x86_64"): ("linux-x64", "manylinux_2_27_x86_64"),
    ("Linux", "aarch64"): ("linux-arm64", "manylinux_2_27_aarch64"),
    ("Linux with musl", "x86_64"): ("linux-musl-x64", "musllinux_1_2_x86_64"),
    ("Linux with musl", "aarch64"): ("linux-musl-arm64", "musllinux_1_2_aarch64"),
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
        has_musl = any(tag.startswith("musllinux") for tag in platform_tags())
        here = ("Linux with musl" if has_musl else platform.system(), platform.machine())
        if here not in PLATFORMS:
            raise SystemExit(f"orleans-thermostat runs on Linux and macOS, not on {' '.join(here)}. On Windows, use WSL.")
        if not self._has_sdk():
            raise SystemExit(NO_SDK)

        runtime, tag = PLATFORMS[here]
        build_data.update(pure_python=False, tag=f"py3-none-{tag}")
        if version == "editable":
            # The package is then imported from the clone, and looks for the command there.
            self._publish(runtime, Path(self.root, "python", "orleans_thermostat", "bin"))
        else:
            self._folder = tempfile.mkdtemp()
            self._publish(runtime, Path(self._folder))
            build_data["force_include"][self._folder] = "orleans_thermostat/bin"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._folder is not None:
            shutil.rmtree(self._folder)

    def _publish(self, runtime: str, folder: Path) -> None:
        subprocess.run(["sh", Path(self.root, "packaging", "publish.sh"), runtime, folder], check=True)

    def _has_sdk(self) -> bool:
        """In the repository, dotnet gives its version only if an SDK satisfies global.json."""
        dotnet = shutil.which("dotnet")
        return dotnet is not None and subprocess.run([dotnet, "--version"], cwd=self.root, capture_output=True).returncode == 0
