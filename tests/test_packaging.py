"""The wheel holds everything: it runs outside the checkout, examples included."""

import os
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parent.parent
PACKAGES = ("backstop", "consumers", "domain", "enquiries", "infra", "projections")


def test_the_wheel_runs_the_demo_by_itself(tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        shipped = set(archive.namelist())
    source = {
        path.relative_to(ROOT).as_posix()
        for package in PACKAGES
        for path in (ROOT / package).rglob("*.*")
        if "__pycache__" not in path.parts
    }
    assert source <= shipped

    # -S keeps the checkout's own editable install off the path.
    path = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])
    demo = subprocess.run(
        [sys.executable, "-S", "-m", "backstop", "demo"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
    )
    assert (demo.returncode, demo.stderr) == (0, "")
    assert str(tmp_path / "site/backstop/examples") in demo.stdout


@pytest.mark.parametrize(
    "own", ["domain.py", "consumers/__init__.py", "infra/__init__.py", "projections.py"]
)
@pytest.mark.parametrize("program", ["import backstop", "import {name}, backstop"])
def test_a_users_own_package_of_the_same_name_is_named(tmp_path, own, program):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("")
    place = tmp_path / own.removesuffix("/__init__.py")
    ran = python(tmp_path, program.format(name=place.stem))
    last = ran.stderr.splitlines()[-1]
    assert last.startswith(f"ImportError: Backstop's package `{place.stem}` is hidden")
    assert last.endswith(str(place))


def test_a_folder_that_is_no_package_hides_nothing(tmp_path):
    (tmp_path / "domain").mkdir()
    assert python(tmp_path, "from backstop import Malformed").stderr == ""


def python(folder, program):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", program]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
