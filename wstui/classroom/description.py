"""What a screen says and asks, as plain text, for a guest who cannot read 80 columns on a phone.

The browser's page knows nothing of polls, slides or lessons. It lays out a `Description`, and
sends back a key, a `Click` or a `SubmittedAnswer`. `screens.describing` makes the descriptions.
"""

from collections.abc import Iterable
from typing import Literal, TypedDict

from wstui.ui.commands import Command

# No paragraph is wrapped at this width.
UNWRAPPED = 2000
# One stray tap should not leave the class, and a browser seldom needs ASCII.
_KEPT_OUT_OF_SIGHT = ("q", "ctrl+c", "U")


class Description(TypedDict, total=False):
    """Every field may be left out. They are shown in this order, and always as text."""

    # How many of the screen's rows a phone shows. The rest only repeat the fields below.
    picture_rows: int
    title: str
    # Line breaks are kept.
    caption: str
    question: str
    # It is there only while an answer is wanted, and the `SubmittedAnswer` brings it back.
    question_id: str
    # The text that answers with each choice, such as its letter, and the choice's words.
    choices: list[tuple[str, str]]
    # If there is a box to type in: what it shows while empty, and what it starts with.
    placeholder: str
    typed: str
    # What this guest is told about their answer, and whether it is good news.
    reply: str
    tone: Literal["good", "bad", ""]
    # How many have answered a poll, or how it came out.
    summary: str
    # An answer, its votes, and whether it is right.
    tally: list[tuple[str, int, bool]]
    # A message that lasts until the next key.
    notice: str
    # Rows of the screen that take a click: the column, the row and the words.
    links: list[tuple[int, int, str]]
    # A key and its label. The first are always on show, and the others are in a list that opens.
    buttons: list[tuple[str, str]]
    more_buttons: list[tuple[str, str]]


def buttons_for(commands: Iterable[Command]) -> Description:
    """Most of the footer's commands are on show."""
    keyed = [command for command in commands if command.keys]
    shown = [each for each in keyed if each.footer and each.keys[0] not in _KEPT_OUT_OF_SIGHT]
    words = [command.footer for command in shown]
    return {
        # Two buttons cannot share a word, as `← → step` does.
        "buttons": [
            (each.keys[0], each.footer if words.count(each.footer) == 1 else each.help)
            for each in shown
        ],
        "more_buttons": [(each.keys[0], each.help) for each in keyed if each not in shown],
    }
