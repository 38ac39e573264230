"""Slides of text, notes, polls on slides, and the page that `wstui slides` writes."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.driving import press, run, session_on
from wstui.classroom.screens.watching import lecture_frame
from wstui.decks.format import read_deck, write_deck
from wstui.render.line import plain_text

SAMPLE = Path(__file__).parents[1] / "formats/deck-2.deck"


def presenting(path=SAMPLE):
    session = session_on(size=(80, 23))
    press(session, f"o 'type:{path}' enter")
    return session


def saved(tmp_path, *steps, title="One"):
    path = tmp_path / "my.deck"
    slides = [{"title": title, "steps": list(steps)}]
    path.write_text(json.dumps({"format": "wstui deck", "version": 2, "slides": slides}))
    return path


def test_a_deck_is_the_same_after_it_is_saved():
    deck = read_deck(SAMPLE.read_bytes())
    assert read_deck(write_deck(deck).encode()) == deck


def test_titles_text_and_captions_keep_their_line_breaks():
    session = presenting()
    assert "Week 5" in press(session) and "page 1" not in press(session)
    assert re.search(r"\n( +)1\. Pages\n\1   and frames\n\1", press(session, "pagedown"))
    assert "three frames.\n Now for four." in press(session, "pagedown")


def test_notes_never_reach_the_projector_or_the_room():
    session = presenting()
    assert "Keep it brief" not in press(session, "pagedown")
    assert "Keep it brief" in press(session, "N")
    assert "Keep it brief" not in plain_text(lecture_frame(session, 80, 24, False))
    for keys in ("P", "N", "D n"):
        assert "Keep it brief" not in press(session, keys)


def test_without_a_room_a_poll_is_asked_and_then_answered():
    session = presenting()
    screen = press(session, "pagedown*2")
    assert "(a) Yes   (b) No" in screen and "The answer" not in screen
    assert "The answer is (b) No." in press(session, "pagedown")
    assert "Which page does FIFO replace?" in press(session, "pagedown")
    assert "The answer is 1." in press(session, "pagedown")
    assert "The answer is 9." in press(session, "pagedown*2")
    assert "The answer is 1." in press(session, "pageup")


def test_a_poll_says_how_to_reveal_its_answer_and_the_view_then_holds_still():
    session = presenting()
    asked = press(session, "pagedown*2")
    assert "PgDn reveal the answer" in asked
    answered = press(session, "pagedown")
    assert asked.partition("3/3")[0] == answered.partition("3/3")[0]


@pytest.mark.parametrize("field", ["caption", "text", "notes"])
def test_words_are_not_cut_off_in_silence(tmp_path, field):
    session = presenting(saved(tmp_path, {field: "line\n" * 30}))
    assert "The rest of this text does not fit" in press(session, "N")


def test_putting_a_message_away_does_not_hide_the_deck():
    session = presenting()
    assert "start of the deck" in press(session, "pageup")
    assert "1/3  Week 5" in press(session, "escape")
    assert "The deck is hidden" in press(session, "escape")


def test_text_notes_and_a_poll_can_be_made_in_the_app(tmp_path):
    path = saved(tmp_path, {"caption": "Here"})
    session = presenting(path)
    press(session, "D p type:choices enter type:Why? enter 'type:a, b; c' enter type:z enter")
    assert "cannot be 'z'" in press(session)
    press(session, r"backspace b enter n type:Slowly enter a type:Next enter 'type:x\ny' enter")
    first, second = (slide.steps[0] for slide in read_deck(path.read_bytes()).slides)
    assert (first.poll.choices, first.poll.answer, first.notes) == (("a, b", "c"), "b", "Slowly")
    assert second.text == "x\ny"


@pytest.mark.parametrize(
    ("poll", "message"),
    [
        ({"question": "Why?", "choices": ["one"]}, "from 2 to 6 choices"),
        ({"choices": ["a", "b"]}, "needs a question"),
        ({"question": "Why?", "choices": ["x", "X"]}, "are the same"),
        ({"kind": "number", "question": "How many?", "answer": "many"}, "cannot be 'many'"),
        ({"kind": "next victim"}, "in the Policies view"),
    ],
)
def test_an_impossible_poll_says_why(capsys, tmp_path, poll, message):
    path = saved(tmp_path, {"poll": poll})
    assert message in " ".join(press(presenting(path)).split())
    status, _, err = run(capsys, "slides", path)
    assert status == 2 and "slide 1/1" in err and message in err


def test_the_page_is_self_contained_and_has_no_notes(capsys, tmp_path):
    page = tmp_path / "slides.html"
    assert run(capsys, "slides", SAMPLE, "-o", page)[0] == 0
    text = page.read_text("utf-8")
    pictures = re.findall(r"<svg.*?</svg>", text, re.DOTALL)
    assert len(pictures) == 5 + text.count("<details>") == 8
    words = [
        "".join(ElementTree.fromstring(svg).itertext()).replace("\xa0", " ") for svg in pictures
    ]
    assert "Will four do better?" in words[2] and "The answer is" not in words[2]
    assert "brief" not in text and not re.search(r"src=|href=|url\(|<script", text)
    assert "--force" in run(capsys, "slides", SAMPLE, "-o", page)[2]
    assert "2/3  Today\nKeep it brief." in run(capsys, "slides", SAMPLE, "--notes")[1]


def test_a_lecturers_words_stay_text_in_the_page(capsys, tmp_path):
    markup = "<script>alert(1)</script>&\x1b[31m{x}"
    path = saved(tmp_path, {"caption": markup}, {"text": markup}, title=markup)
    status, out, _ = run(capsys, "slides", path, "--title", markup)
    assert status == 0 and "<script" not in out and "\x1b" not in out


@pytest.mark.parametrize(("keys", "shown"), [("4", "frame 1"), ("o type:belady enter", "t=1/12")])
def test_a_slide_of_text_gives_way_when_the_picture_is_changed(keys, shown):
    session = presenting()
    assert shown not in press(session, "right")
    assert shown in press(session, keys)
    assert "and frames" in press(session, "pagedown")


def test_home_and_end_move_in_the_list_of_slides():
    session = presenting()
    assert "end of the deck" in press(session, "D end enter pagedown pagedown")
    assert "start of the deck" in press(session, "D home enter pageup")


def test_escape_puts_the_notes_away_and_keeps_the_deck():
    screen = press(presenting(), "pagedown N escape")
    assert "Keep it brief" not in screen and "and frames" in screen
