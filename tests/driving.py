"""Driving the app without a terminal, and the commands without a process."""

import json
import shlex

from wstui.cli import main
from wstui.render.line import plain_text
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source
from wstui.ui.files import Files
from wstui.ui.keymap import new_session

# The least terminal, the usual one, and two roomy ones.
SIZES = [(80, 23), (80, 24), (120, 40), (200, 50)]


def session_on(source="figure-3", size=(80, 24), guest=False, ascii=False, view="step"):
    """A session on a bundled name, typed references or a Source. Work is done on the spot."""
    cache = ResultCache()
    if isinstance(source, str):
        source = Source("text" if " " in source else "bundled", source)
    scene = cache.opened(Scene(view=view), source)
    session = new_session(scene, cache, None if guest else Files(cache), ascii)
    session.size = size
    return session


def keys(script):
    """`right*3 g 'type:1 2' enter`, as key names."""
    for word in shlex.split(script):
        name, _, times = word.rpartition("*")
        if word.startswith("type:"):
            yield from ("space" if character == " " else character for character in word[5:])
        else:
            yield from [name] * int(times) if name else [word]


def press(session, script=""):
    """Press keys, and return the screen."""
    for key in keys(script):
        session.press(key)
    return plain_text(session.frame())


def run(capsys, *words):
    """A command's exit status, standard output and standard error."""
    status = main([str(word) for word in words])
    return status, *capsys.readouterr()


def run_json(capsys, *words):
    status, out, err = run(capsys, *words, "--format", "json")
    assert status == 0, err
    return json.loads(out)
