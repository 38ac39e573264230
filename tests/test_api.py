import doctest
import subprocess
import sys
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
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


BELADY = [1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5]


@pytest.mark.parametrize("kind", [list, tuple, iter, np.array, lambda pages: str(pages)[1:-1]])
def test_every_function_takes_what_read_takes(kind):
    assert wstui.faults(kind(BELADY), "fifo", frames=np.int64(3)) == 9
    assert wstui.working_set(kind(BELADY), 12, 2) == {"4", "5"}
    assert wstui.sizes(kind(BELADY), 2)[-1] == 2
    assert wstui.curves(kind(BELADY), np.array([1]))[1].tolist() == [1]
    assert wstui.steps(kind(BELADY), "fifo", frames=3)[-1].frames == ["5", "3", "4"]
    assert wstui.grid(kind(BELADY), 2)[-1].left == "3"


@pytest.mark.parametrize(
    "call",
    [
        lambda: wstui.read(None),
        lambda: wstui.read(3),
        lambda: wstui.read([]),
        lambda: wstui.read([[1, 2], [3]]),
        lambda: wstui.read("belady", skip="two"),
        lambda: wstui.read("belady", colour=1),
        lambda: wstui.read(wstui.read("belady"), limit=3),
        lambda: wstui.working_set("belady", "3", 4),
        lambda: wstui.working_set("belady", 3, None),
        lambda: wstui.sizes("belady", 2.5),
        lambda: wstui.curves("belady", 4),
        lambda: wstui.curves("belady", ["4"]),
        lambda: wstui.grid("belady", 0),
        lambda: wstui.faults("belady", None, frames=3),
        lambda: wstui.faults("belady", wstui.Policy, frames=3),
        lambda: wstui.faults("belady", wstui.Policy(), frames=3),
        lambda: wstui.faults("belady", "lru", frames="3"),
        lambda: wstui.faults("belady", "lru", frames=[3]),
        lambda: wstui.faults("belady", "lru", frame=3),
        lambda: wstui.faults("belady", "aging", frames=3, bits=0),
        lambda: wstui.steps("belady", "adaptive-lru", window=3, m1="high"),
    ],
)
def test_a_bad_argument_is_an_input_error(call):
    with pytest.raises(wstui.InputError):
        call()


@pytest.mark.parametrize(
    "make", [partial(wstui.grid, window=4), partial(wstui.steps, policy="lru", frames=3)]
)
def test_grids_and_steps_display_as_pictures(make):
    table = make(wstui.read("phases", limit=300))
    picture = ElementTree.fromstring(table._repr_svg_())
    assert "first 40 of 300 references" in " ".join(picture.itertext())
    assert "first 40 of 300 references" in repr(table)
