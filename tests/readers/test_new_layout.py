"""The worked example of adding a layout runs, in a process of its own since it adds a row."""

import subprocess
import sys
from pathlib import Path

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "new_layout.py"


def test_one_row_is_enough():
    done = subprocess.run([sys.executable, EXAMPLE], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["['0x1', '0x2', '0x1'] [False  True False]"] * 2
