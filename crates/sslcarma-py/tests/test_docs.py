import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT

import sslcarma


@pytest.mark.parametrize("page", ["docs/python.md", "docs/many-series.md", "crates/sslcarma-py/README.md"])
def test_a_page_runs_from_top_to_bottom(page):
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    assert blocks
    # As in a notebook, the code has no file for worker processes to import.
    done = subprocess.run([sys.executable, "-c", "\n".join(blocks)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "many-series" in page or "<svg" in Path("report.html").read_text(encoding="utf-8")


def test_the_packages_example_holds():
    results = doctest.testmod(sslcarma)
    assert results.attempted and not results.failed
