import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

import orleans_thermostat as ot

PROJECTS = ["Client", "Grains", "Grains.Interfaces", "Physics", "Reports", "Silo"]

# Stands for the SDK, whose build takes minutes. The command that it publishes tells its runtime.
DOTNET = """#!/bin/sh
while [ $# -gt 0 ]; do
  case $1 in --runtime) runtime=$2 ;; --output) output=$2 ;; esac
  shift
done
[ -z "$output" ] && exit
mkdir -p "$output/licenses/Some.Package"
echo licence >"$output/licenses/Some.Package/LICENSE"
printf '#!/bin/sh\\necho %s\\n' "$runtime" >"$output/thermostat"
"""


@pytest.fixture
def clone(repository):
    left_out = shutil.ignore_patterns(".git", "bin", "obj", "artifacts", "tests", "results", ".thermostat", "__pycache__", ".*_cache")
    return Path(shutil.copytree(repository, "clone", ignore=left_out)).absolute()


@pytest.fixture
def quick_sdk(monkeypatch):
    Path("sdk").mkdir()
    Path("sdk/dotnet").write_text(DOTNET)
    Path("sdk/dotnet").chmod(0o755)
    monkeypatch.setenv("PATH", str(Path("sdk").absolute()), prepend=os.pathsep)


def wheel_of(clone, version):
    (wheel,) = WheelBuilder(str(clone)).build(directory="dist", versions=[version])
    return zipfile.ZipFile(wheel)


def test_package_citation_and_command_have_one_version(repository):
    of_command = subprocess.check_output([os.environ["THERMOSTAT_COMMAND"], "--version"], text=True).split("+")[0]

    assert ot.__version__ == of_command
    assert re.findall("^version: (.*)", (repository / "CITATION.cff").read_text("utf-8"), re.M) == [of_command]


def test_command_of_pip_imports_nothing_heavy(repository):
    ((module, function),) = re.findall('^thermostat = "(.*):(.*)"', (repository / "pyproject.toml").read_text(), re.M)
    code = f"from {module} import {function}; {function}()"

    started = subprocess.run([sys.executable, "-X", "importtime", "-c", code, "--version"], capture_output=True, text=True, check=True)

    assert started.stdout.startswith(ot.__version__)
    assert module in started.stderr
    assert not re.search("pandas|numpy", started.stderr)


def test_editable_install_finds_its_command(clone, quick_sdk, monkeypatch):
    wheel_of(clone, "editable").extractall("site")
    monkeypatch.delenv("THERMOSTAT_COMMAND")
    monkeypatch.delenv("PYTHONPATH")
    code = "import site; site.addsitedir('site'); from orleans_thermostat._command import main; main()"

    assert re.fullmatch(r"(linux|osx)-[\w-]+\n", subprocess.check_output([sys.executable, "-S", "-c", code], text=True))


def test_wheel_for_musl_has_its_runtime_and_the_licences(clone, quick_sdk, monkeypatch):
    monkeypatch.setattr("packaging.tags.platform_tags", lambda: iter(["linux_x86_64", "musllinux_1_2_x86_64"]))
    monkeypatch.setattr("platform.machine", lambda: "x86_64")

    wheel = wheel_of(clone, "standard")

    assert wheel.filename.endswith("-py3-none-musllinux_1_2_x86_64.whl")
    assert b"linux-musl-x64" in wheel.read("orleans_thermostat/bin/libexec/thermostat")
    assert "orleans_thermostat/bin/licenses/Some.Package/LICENSE" in wheel.namelist()


def test_sdist_holds_what_the_build_needs_and_no_file_of_the_user(clone):
    folders = [*PROJECTS, "packaging", "python/orleans_thermostat"]
    needed = [file for folder in folders for file in (clone / folder).rglob("[!.]*") if file.is_file() and file.suffix != ".user"]
    needed += [*clone.glob("*.props"), *(clone / name for name in ["global.json", "LICENSE", "README.md", "python/hatch_build.py"])]
    for private in ["authority.key", "node.pfx", "appsettings.json", "mine.toml", "Silo/authority.key", "examples/slurm/node.key"]:
        (clone / private).write_text("private")

    (sdist,) = SdistBuilder(str(clone)).build(directory="dist")

    with tarfile.open(sdist) as archive:
        held = {member.name.split("/", 1)[1]: archive.extractfile(member).read() for member in archive}
    assert {file.relative_to(clone).as_posix() for file in needed} <= held.keys()
    assert b"private" not in held.values()


def test_every_package_of_the_command_gets_its_licence(repository):
    """The build's own list of what the command loads is the independent answer."""
    dependencies = json.loads((repository / "Client/bin/Debug/net10.0/thermostat.deps.json").read_bytes())
    (libraries,) = dependencies["targets"].values()
    packages = [name for name, files in libraries.items() if "runtime" in files and dependencies["libraries"][name]["type"] == "package"]
    settings = [f"-p:CustomAfterMicrosoftCommonTargets={repository}/packaging/Licences.targets", f"-p:PublishDir={Path.cwd()}/"]

    subprocess.run(
        ["dotnet", "msbuild", repository / "Client", "-t:PublishLicences", "-p:BuildProjectReferences=false", "-nr:false", *settings],
        check=True,
    )

    assert len(packages) > 20
    for name, version in (package.split("/") for package in packages):
        assert Path("licenses", name, "COPYRIGHT.txt").read_text("utf-8").startswith(f"{name} {version}\n")
        assert [file.stat().st_size > 900 for file in Path("licenses", name).glob("LICENSE*")] == [True]
    assert "Redistribution and use" in Path("licenses/Tomlyn/LICENSE.txt").read_text()
    assert "Alexandre Mutel" in Path("licenses/Tomlyn/COPYRIGHT.txt").read_text()
    assert Path("licenses/OpenTelemetry/THIRD-PARTY-NOTICES.TXT").is_file()
