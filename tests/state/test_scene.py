import json

import pytest

from tests.driving import press, session_on
from wstui.state.codec import decode, encode, updated
from wstui.state.scene import Scene
from wstui.util.errors import InputError


def test_a_scene_survives_json():
    session = session_on("1 2 3")
    press(session, "end + 3 l a type:belady enter 2 a d f")
    assert decode(Scene, json.loads(json.dumps(encode(session.scene)))) == session.scene


def test_an_update_leaves_the_rest_alone():
    scene = updated(Scene(t=3), {"curves": {"log": True}})
    assert (scene.t, scene.curves.log, scene.curves.whole) == (3, True, True)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"t": True}, "t must be a whole number"),
        ({"window": 0}, "at least 1"),
        ({"windw": 3}, "did you mean window"),
        ({"curves": {"panel": "x"}}, "curves.panel must be"),
        ({"marks": [{}]}, r"marks\[0\].t is missing"),
        ([], "must be a table"),
    ],
)
def test_a_wrong_field_is_named(data, message):
    with pytest.raises(InputError, match=message):
        decode(Scene, data)
