"""Builds the wheel and the archive, which takes two minutes for each and so is no part of `dotnet test`."""

import os
import shutil
import subprocess
import sys
import tarfile
import venv
import zipfile
from pathlib import Path

BUILD = [sys.executable, "-m", "pip", "wheel", "--no-build-isolation", "--no-deps", "--no-index", "--no-cache-dir"]

BUNDLED = ["Microsoft.NETCore.App.Runtime", "Microsoft.AspNetCore.App.Runtime", "Microsoft.Orleans.Core", "Azure.Core"]
BUNDLED += ["OpenTelemetry", "Polly", "Tomlyn"]


def require_licences(names, folder):
    for package in BUNDLED:
        assert any(name.startswith(f"{folder}/{package}") and "/LICENSE" in name for name in names), package
    assert any(name.startswith(f"{folder}/{BUNDLED[0]}") and name.endswith("/THIRD-PARTY-NOTICES.TXT") for name in names)


def test_archive_carries_the_licences():
    repository = Path(__file__).parents[2]

    built = subprocess.check_output([repository / "packaging/archive.sh"], text=True).splitlines()[-1]

    with tarfile.open(repository / built) as archive:
        require_licences(archive.getnames(), "thermostat/licenses")


def test_wheel_from_git_runs_the_dot_without_dotnet(tmp_path, monkeypatch):
    repository = Path(__file__).parents[2]
    monkeypatch.chdir(tmp_path)
    subprocess.run([*BUILD, f"git+{repository.as_uri()}"], check=True)
    (wheel,) = Path().glob("*.whl")
    venv.create("new", system_site_packages=True, symlinks=True)
    subprocess.run([sys.executable, "-m", "pip", "--python", "new/bin/python", "install", "--no-index", "--no-deps", wheel], check=True)

    # The launcher needs only readlink. pandas comes from this Python, which may itself be a virtual environment.
    Path("new/bin/readlink").symlink_to(shutil.which("readlink"))
    packages = [folder for folder in sys.path if folder.endswith("site-packages")]
    bare = {"PATH": str(Path("new/bin").absolute()), "DOTNET_ROOT": "nowhere", "PYTHONPATH": os.pathsep.join(packages)}
    example = repository / "examples/quantum-dot.toml"
    subprocess.run(["thermostat", "init", "dot.toml", "--like", "dot"], check=True, env=bare)
    subprocess.run(["thermostat", "run", example, "--temperatures", "24K", "--samples", "200"], check=True, env=bare)
    version = subprocess.check_output(["thermostat", "--version"], text=True, env=bare)
    energy = subprocess.check_output(
        ["python", "-c", "import orleans_thermostat as ot; print(ot.exact('dot.toml').summary.energy_ideal[0])"], text=True, env=bare
    )

    assert wheel.name.startswith(f"orleans_thermostat-{version.split('+')[0]}-py3-none-")
    assert Path("results/quantum-dot/report.html").is_file()
    require_licences(zipfile.ZipFile(wheel).namelist(), "orleans_thermostat/bin/licenses")
    assert 5 < float(energy) < 5.1
