"""The names of keys, made the same for every terminal.

A key that types a character is named by it: `a`, `J`, `?`. The others have Textual's names:
`space`, `enter`, `left`, `ctrl+w`, `alt+left`, `ctrl+shift+right`.

Most terminals send alt+d as esc and then d, so the two cannot be told apart. That is named
`escape+d`. It is tried as `alt+d` first, and is two keys if nothing has a use for that.
"""

import re

ESCAPE_THEN = "escape+"
COPY = "alt+c"
# Some terminals send alt and one of these as esc and then the key's usual sequence.
SENT_AFTER_ESCAPE = ("left", "right", "delete")

# The Kitty keyboard protocol reports these, though nobody presses them for their own sake.
# On Windows a bare modifier may arrive as a null character, which Textual calls ctrl+@.
_NOT_KEYS = re.compile(
    r"(left|right)_(shift|control|alt|super|hyper|meta)|iso_level\d_shift|\w+_lock|media_\w+"
    r"|\w+_volume|print_screen|@"
)
# With shift held, these do what they do without it.
_UNSHIFTED = ("space", "backspace", "enter", "escape")
_KEYPAD = {
    "decimal": ".",
    "divide": "/",
    "multiply": "*",
    "subtract": "-",
    "add": "+",
    "equal": "=",
    "separator": ",",
}
_SAME_AS = {
    # A new line, which some terminals send for enter.
    "ctrl+j": "enter",
    # The control characters that the Kitty protocol reports as the keys that make them.
    "ctrl+m": "enter",
    "ctrl+i": "tab",
    "ctrl+h": "backspace",
    "ctrl+[": "escape",
    "ctrl+/": "ctrl+_",
    "ctrl+-": "ctrl+_",
    "ctrl+shift+-": "ctrl+_",
    "ctrl+insert": COPY,
    "ctrl+shift+c": COPY,
    # The command key of a Mac, where the terminal passes it on.
    "super+c": COPY,
    "super+left": "home",
    "super+right": "end",
    "super+backspace": "ctrl+u",
}


def key_named(key: str, modifiers: set[str]) -> str | None:
    """The name of a key pressed with some of alt, ctrl, shift and super; None if it is no key."""
    if _NOT_KEYS.fullmatch(key) and (key != "@" or "ctrl" in modifiers):
        return None
    key = _KEYPAD.get(key, key)
    if key in _UNSHIFTED:
        modifiers = modifiers - {"shift"}
    if modifiers == {"shift"} and len(key) == 1:
        return key.upper()
    name = "+".join([*sorted(modifiers), key])
    return _SAME_AS.get(name, name)


def as_alt_key(key: str) -> str:
    """`alt+d` for `escape+d`. Any other key is returned as it is."""
    return "alt+" + key.removeprefix(ESCAPE_THEN) if key.startswith(ESCAPE_THEN) else key


def as_separate_keys(key: str) -> list[str]:
    """`escape` and `d` for `escape+d`. Any other key is returned alone."""
    return ["escape", key.removeprefix(ESCAPE_THEN)] if key.startswith(ESCAPE_THEN) else [key]
