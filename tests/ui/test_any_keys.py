"""Whatever is pressed, clicked or resized, in any view and on any string, nothing raises."""

import os
import random

import pytest

from tests.driving import SIZES, session_on
from wstui.model.locality import Recipe
from wstui.state.scene import VIEW_NAMES, Source
from wstui.ui.keymap import common_commands
from wstui.util.jobs import JobRunner
from wstui.views.registry import view_named

SOURCES = {
    "figure 3": Source(),
    "one reference": Source("text", "7"),
    "history": Source("text", "history: e d a\nA = {c, d, z}\nA: c c d | loop: b c e c e a d"),
    "awkward labels": Source("text", f"页面 {'x' * 64} 页面 é b"),
    "long": Source("recipe", "", "[b]\x1b", recipe=Recipe(length=1500, residence=200)),
}
TYPED = ["0", "1", "2", "17", "300", "-1", "0.5", "1 2 3", "a b | c", "\x1b[2J", "9" * 30, ""]
OTHER_KEYS = ["enter", "escape", "escape", "tab", "up", "down", "backspace", "y", "f7", "é"]
ODD_SIZES = [(1, 1), (79, 24), (80, 22), (81, 23), (100, 30), (300, 23), (80, 70)]
# FUZZ_ROUNDS=100 searches for longer.
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))


def act(session, rng):
    match rng.randrange(12):
        case 0:
            session.size = rng.choice(SIZES + ODD_SIZES)
        case 1:
            session.click(rng.randrange(session.size[0]), rng.randrange(session.size[1]))
        case 2:
            session.paste(rng.choice(TYPED))
            session.press("enter")
        case 3:
            session.press(rng.choice(OTHER_KEYS))
        case 4 if session.scene.playing:
            session.beat()
        case _:
            keys = [command.keys[0] for command in session.commands() if command.keys]
            session.press(rng.choice([key for key in keys if not key.isdigit()]))


@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize("view", VIEW_NAMES)
def test_nothing_raises_and_every_frame_fits(view, source, seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = random.Random(f"{view} {source} {seed}")
    session = session_on(SOURCES[source], view=view, ascii=rng.random() < 0.3)
    # As in the app, long work goes to a thread, and is abandoned when the next key comes.
    session.cache.runner = JobRunner(lambda: None)
    for _ in range(120):
        act(session, rng)
        lines = session.frame()
        assert len(lines) == session.size[1]
        for line in lines:
            assert line.width <= session.size[0]
            assert line.text.isprintable()
            assert line.text.isascii() or not session.ascii
    session.cache.sweep()


@pytest.mark.parametrize("view", VIEW_NAMES)
def test_no_view_takes_a_key_that_works_everywhere(view):
    common = {key for command in common_commands(session_on()) for key in command.keys}
    assert {key for action in view_named(view).actions for key in action.keys} & common == set()
