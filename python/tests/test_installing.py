import os
import re
import subprocess
import sys
from pathlib import Path

BUILD = [sys.executable, "-m", "pip", "wheel", "--no-build-isolation", "--no-deps", "--no-index", "--no-cache-dir"]


def test_readme_makes_its_plot_in_ten_lines(repository):
    (code,) = re.findall(r"^```python\n(.*?)^```", (repository / "README.md").read_text(), re.M | re.S)

    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env={**os.environ, "MPLBACKEND": "agg"})

    assert ran.returncode == 0, ran.stderr
    (warning,) = re.findall(r"\w*Warning: .*", ran.stderr)
    assert "known_bias: The entropy" in warning
    assert len(code.splitlines()) <= 10
    assert Path("addition.png").stat().st_size > 5000


def test_build_without_the_sdk_says_what_to_install(repository):
    built = subprocess.run([*BUILD, repository], capture_output=True, text=True, env={"PATH": str(Path.cwd())})

    assert built.returncode != 0
    assert "needs the .NET 10 SDK" in built.stdout + built.stderr
