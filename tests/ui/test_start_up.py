"""The start is quick because it imports little. The benchmark says how quick."""

import subprocess
import sys

import pytest

from wstui.policies.cost import DEVICES
from wstui.state.scene import Scene

OPENING = """
import argparse, sys
from wstui.cli import app
from wstui.ui.keymap import preloading

parser = argparse.ArgumentParser()
app.add_arguments(parser)
session = app.session_for(parser.parse_args([]))

def imported_by(*keys):
    before = set(sys.modules)
    for key in keys:
        session.press(key)
        session.frame()
    return sorted(name for name in set(sys.modules) - before if name.startswith("wstui"))
"""


def printed(script):
    return subprocess.check_output([sys.executable, "-c", OPENING + script], text=True).split()


def test_the_first_screen_needs_neither_the_machine_nor_the_policies():
    modules = printed("session.frame(); print(*sys.modules)")
    later = ("machine", "policies.base", "course", "readers.typed", "model.program", "state.codec")
    assert "wstui.views.step.picture" in modules
    assert [name for name in modules if name.removeprefix("wstui.").startswith(later)] == []


def test_the_first_steps_import_nothing():
    assert printed("session.frame(); print(*imported_by('right', '+', 'n', 'end'))") == []


@pytest.mark.parametrize("key", "2345?Los")
def test_after_preloading_a_key_imports_next_to_nothing(key):
    cold = printed(f"session.frame(); print(*imported_by({key!r}))")
    warm = printed(f"session.frame(); list(preloading()); print(*imported_by({key!r}))")
    assert cold
    assert not [name for name in warm if not name.startswith("wstui.readers")]


@pytest.mark.parametrize("part", ["memory", "policies", "sizes", "cost"])
def test_the_defaults_pass_the_check_that_they_skip(part):
    assert getattr(Scene(), part).check() is None


def test_a_fault_costs_what_a_disk_takes_by_default():
    assert Scene().cost.fault_ns == DEVICES["disk"]
