"""What most tests share: the worked cases, the command line and outside programs."""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lineup_models.reading.plant_file import read_plant

CASES = Path(__file__).parent / "cases"
LINEUP = str(Path(sys.executable).with_name("lineup"))


def case(name):
    return read_plant(CASES / f"{name}.yaml")


def run_lineup(*arguments, **options):
    """Runs the installed command as a user would."""
    return subprocess.run(
        [LINEUP, *map(str, arguments)], capture_output=True, text=True, check=False, **options
    )


def need(program):
    """The path of a program that CI installs."""
    path = os.pathsep.join((os.environ.get("PATH", ""), "/usr/sbin", "/usr/local/sbin"))
    return shutil.which(program, path=path) or _absent(program)


def need_module(name):
    """An optional extra that CI installs, imported."""
    return importlib.import_module(name) if importlib.util.find_spec(name) else _absent(name)


def _absent(name):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
