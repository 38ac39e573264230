"""The manual says only what is so."""

import re
import runpy
from pathlib import Path
from pkgutil import resolve_name
from xml.etree import ElementTree

import pytest

from wstui.decks.format import read_deck

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)[#)]", text(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_each_part_of_the_paper_has_its_function():
    table = text("docs/model.md").partition("From the paper")[2]
    names = re.findall(r"`([\w.]+)` \|$", table, re.MULTILINE)
    assert len(names) == 20
    assert all(callable(resolve_name(f"wstui.{name}")) for name in names)


def test_the_deck_written_by_hand_opens():
    example = re.search(r"```json(.*?)```", text("docs/lecturing.md"), re.DOTALL)[1]
    assert read_deck(example.encode())[2, 1].scene.policies.frames == 4


def test_ci_runs_the_test_line_of_the_readme():
    (line,) = [line for line in text("README.md").splitlines() if "pytest" in line]
    assert f"\n{line} || exit\n" in text(".ci/run")


@pytest.fixture(scope="module")
def screenshots():
    return runpy.run_path(str(ROOT / "docs" / "screenshots.py"))


def test_the_tutorial_quotes_the_screens_that_it_shows(screenshots):
    quoted = 0
    for section in text("docs/tutorial.md").split("\n## ")[1:-1]:
        source, keys = screenshots["PICTURES"][re.search(r"images/(\w+)\.svg", section)[1]]
        lines = screenshots["after"](screenshots["opened"](source), keys)
        for words in re.findall(r'"([^"]+)"', " ".join(section.split())):
            assert any(words in line.text for line in lines)
            quoted += 1
    assert quoted == 6


def test_the_animation_shows_steps_then_thrashing_then_the_cure(screenshots):
    frames = ElementTree.fromstring(screenshots["animation"]()).findall("{*}g")
    words = ["".join(frame.itertext()) for frame in frames]
    assert "t=4/17" in words[0]
    assert "THRASHING" in words[10]
    assert "Healthy" in words[-1]
