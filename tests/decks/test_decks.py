import json
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.driving import press, session_on
from wstui.decks.fingerprint import fingerprint
from wstui.decks.format import read_deck, write_deck
from wstui.render.line import plain_text
from wstui.state.cache import Pending, ResultCache
from wstui.state.codec import updated
from wstui.state.scene import Scene
from wstui.ui.frame import Chrome
from wstui.ui.slides.presenter import presenter_on
from wstui.util.errors import InputError
from wstui.util.jobs import Job

FIRST = "b type:One enter type:talk.deck enter"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def opened(name="talk.deck"):
    session = session_on()
    press(session, f"o type:{name} enter")
    return session


def captions(folder):
    deck = read_deck((folder / "talk.deck").read_bytes())
    return [[step.caption for step in slide.steps] for slide in deck.slides]


def test_a_clicker_goes_through_the_steps_and_then_the_slides():
    press(session_on(), FIRST + " right B type:Two enter 3 b type:Three enter")
    session = opened()
    assert "1/2  (1 of 2)" in press(session)
    assert "t=2/17" in press(session, "pagedown")
    assert "Equation 6" in press(session, "pagedown")
    assert "end of the deck" in press(session, "pagedown")
    assert " Two\n" in press(session, "pageup")


def test_a_machine_in_mid_collapse_replays_exactly():
    session = session_on()
    press(session, "2 f")
    while "THRASHING" not in press(session):
        session.beat()
    press(session, FIRST + " D enter")
    assert press(opened()) == press(session)


def test_slides_are_edited_reordered_and_deleted(folder):
    session = session_on()
    press(session, FIRST + " b type:Two enter b type:Three enter D < e type:Moved enter")
    assert captions(folder) == [["One"], ["Moved"], ["Two"]]
    press(session, "up d y")
    assert captions(folder) == [["Moved"], ["Two"]]
    assert "The deck is empty" in press(session, "d y d y")


@pytest.mark.parametrize(
    ("edit", "caption", "t"),
    [
        ("down e type:Other enter", "Two", 2),
        ("down t type:Other enter", "Two", 2),
        ("down <", "Two", 2),
        ("<", "Two", 2),
        ("up d y", "Two", 2),
        ("e type:New enter", "New", 2),
        ("d y", "Three", 3),
    ],
)
def test_an_edit_leaves_the_caption_with_its_picture(edit, caption, t):
    press(session_on(), FIRST + " right b type:Two enter right b type:Three enter")
    screen = press(opened(), f"pagedown D {edit} escape")
    assert f" {caption}\n" in screen
    assert f"t={t}/17" in screen


@pytest.mark.parametrize("script", ["pagedown", "D down enter"])
def test_a_step_that_has_to_wait_for_its_trace_is_not_skipped(folder, monkeypatch, script):
    (folder / "talk.deck").write_bytes(deck_of({}, {"source": {"value": "belady"}}, {"t": 5}))
    session = opened()
    trace, waits = session.cache.trace, [Pending(Job("Reading", iter(())))]

    def slow(source):
        if source.value == "belady" and waits:
            raise waits.pop()
        return trace(source)

    monkeypatch.setattr(session.cache, "trace", slow)
    screen = press(session, script)
    assert not waits
    assert "(2 of 3)" in screen
    assert "t=1/12" in screen


def test_a_lecturer_is_told_how_to_begin_and_how_to_get_a_hidden_deck_back():
    press(session_on(), FIRST + " right b type:Two enter")
    session = opened()
    assert "PgDn next" in press(session, "P")
    assert "Press D and then enter" in press(session, "pagedown escape")
    assert " Two\n" in press(session, "D enter")


def test_another_file_is_never_overwritten_unasked(folder):
    (folder / "talk.deck").write_text("mine")
    session = session_on()
    assert "Overwrite it?" in press(session, FIRST)
    press(session, "n type:other.deck enter")
    assert (folder / "talk.deck").read_text() == "mine"
    (folder / "other.deck").write_text("edited elsewhere")
    assert "changed by something else" in press(session, "b enter")
    assert (folder / "other.deck").read_text() == "edited elsewhere"


def test_a_deck_travels_with_its_trace_and_says_when_that_has_changed(folder):
    (folder / "run.txt").write_text("1 2 3 1 2")
    press(session_on(), "o type:run.txt enter end " + FIRST)
    (folder / "away").mkdir()
    for name in ("talk.deck", "run.txt"):
        shutil.move(folder / name, folder / "away")
    screen = press(opened("away/talk.deck"))
    assert "t=5/5" in screen
    assert "changed" not in screen
    (folder / "away" / "run.txt").write_text("1 2 3")
    assert "The trace has changed" in press(opened("away/talk.deck"))
    (folder / "away" / "run.txt").unlink()
    session = opened("away/talk.deck")
    assert "needs run.txt" in press(session)
    assert "run.txt" not in plain_text(
        session.overlays[0].decorate_frame(Chrome(audience=True), 78, 24).panel
    )


def test_a_machine_does_not_need_the_trace_that_was_open_beside_it(folder):
    (folder / "run.txt").write_text("1 2 3 1 2")
    press(session_on(), "o type:run.txt enter 2 " + FIRST)
    (folder / "run.txt").unlink()
    screen = press(opened())
    assert "[2 Memory]" in screen
    assert "needs" not in screen


def test_a_changed_result_is_pointed_out(folder):
    press(session_on(), "end " + FIRST)
    path = folder / "talk.deck"
    path.write_text(path.read_text().replace('"window": 4', '"window": 2'))
    assert "The result has changed" in press(opened())


def deck_of(*scenes, version=1):
    slides = [{"steps": [{"scene": scene} for scene in scenes]}]
    return json.dumps({"format": "wstui deck", "version": version, "slides": slides}).encode()


def test_each_step_starts_from_the_one_before():
    deck = read_deck(deck_of({"t": 3, "curves": {"log": True}}, {"curves": {"whole": False}}))
    scene = deck[0, 1].scene
    assert (scene.t, scene.curves.log, scene.curves.whole) == (3, True, False)
    assert read_deck(write_deck(deck).encode()) == deck


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (deck_of({}, version=3), "newer wstui"),
        (deck_of({}, {"windw": 2}), "slide 1, step 2: there is no setting windw"),
        (deck_of(), "no steps"),
        (deck_of({})[:-3], "line 1, column"),
        (b"[" * 100_000, "not JSON"),
    ],
    ids=range(5),
)
def test_a_bad_deck_is_refused_with_the_cause(data, message):
    with pytest.raises(InputError, match=message):
        read_deck(data)


@given(st.integers(0, 3000), st.integers(0, 5), st.binary(max_size=5))
def test_any_damage_gives_a_deck_or_a_clear_error(where, dropped, added):
    whole = write_deck(read_deck(deck_of({"t": 2}, {"view": "memory"}))).encode()
    where %= len(whole)
    try:
        assert read_deck(whole[:where] + added + whole[where + dropped :]).slides
    except InputError as error:
        assert str(error)


def test_the_lecture_shows_what_it_showed_when_its_captions_were_written():
    session = session_on(size=(80, 23))
    screen, seen = press(session, "o type:lecture enter"), 0
    while "end of the deck" not in screen:
        deck, place = session.overlays[0].deck, session.overlays[0].place
        assert deck[place].check and deck[place].notes
        assert "has changed" not in screen
        assert deck[place].caption in " ".join(screen.split())
        screen, seen = press(session, "pagedown"), seen + 1
    polls = sum(bool(deck[place].poll) for place in deck.places)
    assert seen == len(deck.places) + polls > 30 and polls >= 3


def test_a_list_that_does_not_fit_says_how_long_it_is():
    assert "Slides  step 2 of 45" in press(opened("lecture"), "D down")


def test_editing_the_lecture_saves_a_copy(folder):
    press(opened("lecture"), "D e type:Mine enter type:talk.deck enter")
    assert captions(folder)[0] == ["Mine"]
    assert "Mine" not in press(opened("lecture"))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_deck_opens_in_any_encoding(folder, encoding, line_end):
    press(session_on(), "b type:Café enter type:talk.deck enter")
    text = (folder / "talk.deck").read_text(encoding="utf-8").replace("\n", line_end)
    (folder / "talk.deck").write_bytes(text.encode(encoding))
    assert " Café\n" in press(opened())


@pytest.mark.parametrize(
    ("changes", "released"),
    [
        ({"view": "step"}, "9c2dd623-ca817641"),
        ({"view": "sizes"}, "9c2dd623-ca817641"),
        ({"view": "policies"}, "9c2dd623-cd2703c0"),
        ({"view": "curves", "curves": {"other": {"value": "loop"}}}, "58cf8f08-ca817641"),
        ({"view": "memory", "memory": {"tick": 500}}, "-68c01936"),
    ],
)
def test_fingerprints_keep_the_values_that_saved_decks_hold(changes, released):
    assert fingerprint(updated(Scene(t=12), changes), ResultCache()) == released


@pytest.mark.parametrize("keys", ["e type:abcab enter", "escape escape"])
def test_the_parts_that_a_slide_leaves_out_come_back_when_it_is_left(keys):
    session = opened("lecture")
    assert session.scene.show
    press(session, keys)
    assert not session.scene.show


def test_going_back_to_a_poll_that_was_never_asked_keeps_its_answer_back():
    session = opened("lecture")
    presenter = presenter_on(session)
    presenter.go((10, 3))
    screen = press(session, "pageup")
    assert "Which change would help most?" in screen and "The answer is" not in screen
    assert "The answer is" in press(session, "pagedown pagedown pageup")


def test_a_polls_answer_goes_when_its_picture_is_changed():
    session = opened("lecture")
    presenter = presenter_on(session)
    presenter.go(next(place for place in presenter.deck.places if presenter.deck[place].poll))
    assert "The answer is" in press(session, "pagedown")
    assert "The answer is" not in press(session, "+")


def test_a_new_deck_is_not_offered_the_name_of_an_old_one(folder):
    (folder / "my.deck").write_text("kept")
    assert "my-2.deck" in press(session_on(), "b type:One enter")
