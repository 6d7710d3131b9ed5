"""Programs written for each release still run. tests/released/README.md has the rules."""

import json
import runpy
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT

RELEASED = ROOT / "tests/released"
each_release = pytest.mark.parametrize("release", sorted(x.parent.name for x in RELEASED.glob("*/program.py")))


@each_release
def test_the_program_gives_the_released_results(release):
    shutil.copytree(RELEASED / release / "files", ".", dirs_exist_ok=True)
    runpy.run_path(str(RELEASED / release / "program.py"))


@each_release
def test_every_name_and_argument_remains(release):
    today = runpy.run_path(str(RELEASED / "python_names.py"))["names"]()
    for name, old in json.loads((RELEASED / release / "python_names.json").read_text()).items():
        assert name in today
        if old:
            new = today[name]
            assert new["positional"][: len(old["positional"])] == old["positional"], name
            assert set(old["named"]) <= set(new["named"]), name
            assert set(new["required"]) <= set(old["required"]), name


@pytest.mark.parametrize("guide", sorted(str(x.relative_to(RELEASED)) for x in RELEASED.glob("*/guides/*.py")))
def test_the_guides_still_run(guide):
    # As in a notebook, the code has no file for worker processes to import.
    code = (RELEASED / guide).read_text(encoding="utf-8")
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
