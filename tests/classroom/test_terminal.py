import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.driving import press, session_on
from tests.ui.test_keys import EDITS
from wstui.classroom.terminal import KeyDecoder, Paste
from wstui.ui.widgets.text_input import MAX_LENGTH, TextInput
from wstui.util.errors import InputError

CASES = [
    (b"aW+ \r\t\x7f\x03", ["a", "W", "+", "space", "enter", "tab", "backspace", "ctrl+c"]),
    (b"\x1b[C\x1bOD\x1b[5~\x1b[4~\x1b[Z", ["right", "left", "pageup", "end", "shift+tab"]),
    (b"\r\n\n", ["enter", "enter"]),
    ("é頁".encode(), ["é", "頁"]),
    (b"a\xff\xc3b\x00\xc2\x9b", ["a", "b"]),
    (b"\x1b", ["escape"]),
    (b"\x1b\x1b[Aq", ["escape", "up", "q"]),
    (b"\x1bq", ["escape+q"]),
    (b"\x1b\x1b", ["escape", "escape"]),
    (b"\x1b\x1b[D\x1b\x7f\x1b\r", ["escape+left", "escape+backspace", "escape+enter"]),
    (b"\x1b\x03", ["escape", "ctrl+c"]),
    (b"\x1b[1;6C\x1b[3;3~\x1bOd\x1f", ["ctrl+shift+right", "alt+delete", "ctrl+left", "ctrl+_"]),
    # Function keys, a focus report and two kinds of mouse report mean nothing.
    (b"\x1b[15~\x1bOP\x1b[[A\x1b[I\x1b[<0;3;4M\x1b[M qq1", ["1"]),
    (b"\x1b[200~q 1\r\x1b[C\x1b[201~x", [Paste("q 1\r\x1b[C"), "x"]),
    (b"\x1b[200~never ended", [Paste("never ended")]),
    (b"\x1b[1;", []),
]


def read(*pieces):
    decoder = KeyDecoder()
    return [given for piece in pieces for given in decoder.feed(piece)] + decoder.flush()


@pytest.mark.parametrize(("data", "inputs"), CASES)
def test_bytes_are_read_the_same_however_they_are_cut(data, inputs):
    assert read(*(bytes([byte]) for byte in data)) == inputs
    for cut in range(len(data) + 1):
        assert read(data[:cut], data[cut:]) == inputs


@given(st.lists(st.binary(max_size=9) | st.sampled_from([case for case, _ in CASES])))
def test_any_bytes_give_only_printable_keys(pieces):
    assert all(isinstance(key, Paste) or key.isprintable() for key in read(*pieces))


def test_only_something_unfinished_is_waited_for():
    decoder = KeyDecoder()
    decoder.feed(b"a\x1b[C")
    assert decoder.timeout is None
    decoder.feed(b"\x1b")
    alone = decoder.timeout
    decoder.feed(b"[")
    assert alone < decoder.timeout


def test_an_overlong_paste_is_bounded_and_refused_rather_than_cut_short():
    (paste,) = read(b"\x1b[200~", *[b"1 " * 50_000] * 5, b"\x1b[201~")
    assert len(paste.text) == MAX_LENGTH + 1
    with pytest.raises(InputError):
        TextInput().insert(paste.text)


@pytest.mark.parametrize(("data", "text"), EDITS.items())
def test_guests_have_the_same_editing_keys(data, text):
    session = session_on("10 20 30", guest=True)
    press(session, "e")
    for key in read(data.encode()):
        session.press(key)
    assert session.text_input.text == text
