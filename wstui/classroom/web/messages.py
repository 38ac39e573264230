"""What the page and the server say to each other over a WebSocket.

The page sends JSON lists. The first message is the join, and the rest are the guest's input:

    ["join", code, token]     the token is 32 hexadecimal digits, which the browser made and keeps
    ["key", "right"]          named as in `wstui.ui.keys`
    ["paste", text]
    ["click", x, y]
    ["answer", question_id, text]

The server sends the screen as binary messages, which `wstui.classroom.repaint` makes, and JSON:

    {"description": {...}}    the fields of the `Description` that have changed; null removes one
    {"copy": text}
    {"end": message}          the last message: the page does not reconnect by itself after it
"""

import json
import re
from typing import NamedTuple

from wstui.classroom.terminal import Click, Input, Paste, SubmittedAnswer
from wstui.ui.keys import key_named

_TOKEN = re.compile(r"[0-9a-f]{32}")
_KEY = re.compile(
    r"(?P<modifiers>(?:(?:alt|ctrl|shift)\+){0,3})(?P<key>.|space|enter|escape|tab|backspace"
    r"|delete|insert|home|end|pageup|pagedown|left|right|up|down)"
)


class BadMessageError(Exception):
    """The page would never have sent this."""


class Join(NamedTuple):
    code: str
    token: str


def read_join(message: bytes) -> Join:
    match _decoded(message):
        case ["join", str(code), str(token)] if _TOKEN.fullmatch(token):
            return Join(code, token)
    raise BadMessageError


def read_input(message: bytes) -> Input | None:
    """None for a key that means nothing, which a terminal's decoder drops too."""
    match _decoded(message):
        case ["key", str(name)]:
            return _key(name)
        case ["paste", str(text)]:
            return Paste(_valid(text))
        case ["click", int(x), int(y)]:
            return Click(x, y)
        case ["answer", str(question_id), str(text)]:
            return SubmittedAnswer(question_id, _valid(text))
    raise BadMessageError


def _decoded(message: bytes) -> object:
    try:
        return json.loads(message.decode())
    except (ValueError, RecursionError) as error:
        raise BadMessageError from error


def _key(name: str) -> str | None:
    match = _KEY.fullmatch("space" if name == " " else name)
    if match is None or not name.isprintable():
        return None
    return key_named(match["key"], set(match["modifiers"].split("+")) - {""})


def _valid(text: str) -> str:
    """JSON can carry half of a surrogate pair, which UTF-8 cannot."""
    return text.encode("utf-8", "ignore").decode()
