import pytest
from hypothesis import given
from hypothesis import strategies as st

from wstui.classroom.terminal import LONGEST_PASTE, Keyboard, Paste
from wstui.ui.widgets.text_input import TextInput
from wstui.util.errors import InputError

CASES = [
    (b"aW+ \r\t\x7f\x03", ["a", "W", "+", "space", "enter", "tab", "backspace", "ctrl+c"]),
    (b"\x1b[C\x1bOD\x1b[5~\x1b[4~\x1b[Z", ["right", "left", "pageup", "end", "shift+tab"]),
    (b"\r\n\n", ["enter", "enter"]),
    ("é頁".encode(), ["é", "頁"]),
    (b"a\xff\xc3b\x00\xc2\x9b", ["a", "b"]),
    (b"\x1b", ["escape"]),
    (b"\x1b\x1b[Aq", ["escape", "up", "q"]),
    (b"\x1bq", ["escape", "q"]),
    # Function keys, ctrl+right, a focus report and two kinds of mouse report mean nothing.
    (b"\x1b[15~\x1bOP\x1b[[A\x1b[1;5C\x1b[I\x1b[<0;3;4M\x1b[M qq1", ["1"]),
    (b"\x1b[200~q 1\r\x1b[C\x1b[201~x", [Paste("q 1\r\x1b[C"), "x"]),
    (b"\x1b[200~never ended", [Paste("never ended")]),
    (b"\x1b[1;", []),
]


def read(*pieces):
    keyboard = Keyboard()
    return [given for piece in pieces for given in keyboard.feed(piece)] + keyboard.give_up()


@pytest.mark.parametrize(("data", "inputs"), CASES)
def test_bytes_are_read_the_same_however_they_are_cut(data, inputs):
    assert read(*(bytes([byte]) for byte in data)) == inputs
    for cut in range(len(data) + 1):
        assert read(data[:cut], data[cut:]) == inputs


@given(st.lists(st.binary(max_size=9) | st.sampled_from([case for case, _ in CASES])))
def test_any_bytes_give_only_printable_keys(pieces):
    assert all(isinstance(key, Paste) or key.isprintable() for key in read(*pieces))


def test_only_something_unfinished_is_waited_for():
    keyboard = Keyboard()
    keyboard.feed(b"a\x1b[C")
    assert keyboard.patience is None
    keyboard.feed(b"\x1b")
    alone = keyboard.patience
    keyboard.feed(b"[")
    assert alone < keyboard.patience


def test_an_overlong_paste_is_bounded_and_refused_rather_than_cut_short():
    (paste,) = read(b"\x1b[200~", *[b"1 " * 50_000] * 5, b"\x1b[201~")
    assert len(paste.text) == LONGEST_PASTE + 1
    with pytest.raises(InputError):
        TextInput().insert(paste.text)
