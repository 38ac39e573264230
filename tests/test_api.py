import doctest
import subprocess
import sys
from pathlib import Path

import pytest

import wstui


def test_the_example_in_the_manual():
    page = Path(__file__).parents[1] / "docs" / "python.md"
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 5) == (0, True)


def test_the_model_comes_without_the_interface():
    code = "import sys, wstui; wstui.read('belady'); sys.exit('textual' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_doubtful_reading_is_a_warning():
    with pytest.warns(UserWarning, match="input-format"):
        assert len(wstui.read("0172327103")) == 10


def test_a_policy_needs_its_own_kind_of_size():
    with pytest.raises(wstui.InputError, match="lru needs frames"):
        wstui.faults(wstui.read("belady"), "lru", window=3)
