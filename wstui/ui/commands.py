"""A command is a key and what it does. The footer, the help and the palette all list commands.

Command(("escape", "q"), "close the list", self.close, footer="close")
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import TypeAlias

from wstui.render.glyphs import key_names

# An entry of the footer: the keys as they are shown, and a word for what they do.
Hint: TypeAlias = tuple[str, str]

_SHOWN_AS = {
    "left": "←",
    "right": "→",
    "up": "↑",
    "down": "↓",
    "escape": "esc",
    "delete": "Del",
    "home": "Home",
    "end": "End",
    "pageup": "PgUp",
    "pagedown": "PgDn",
}


@dataclass(frozen=True)
class Command:
    # Named as in `wstui.ui.keys`. The first is the one shown. With none, only the palette runs it.
    keys: tuple[str, ...]
    help: str
    # It may raise InputError, whose message is shown, or Pending, to be run again later.
    run: Callable[[], object]
    # Its word in the footer, if it is to be listed there.
    footer: str = ""


def run_command(commands: Iterable[Command], key: str) -> bool:
    """Run the first command that has this key. Returns whether there was one."""
    for command in commands:
        if key in command.keys:
            command.run()
            return True
    return False


def key_name(key: str) -> str:
    """A key as the screen shows it."""
    return key_names(_SHOWN_AS.get(key, key))


def key_shown_as(name: str) -> str:
    """The reverse of `key_name`."""
    return next((key for key in _SHOWN_AS if key_name(key) == name), name)


def hints(commands: Iterable[Command]) -> list[Hint]:
    """The footer's entries. Neighbours with the same word share an entry: `← → step`."""
    shown = (command for command in commands if command.footer and command.keys)
    return [
        (" ".join(key_name(command.keys[0]) for command in group), word)
        for word, group in groupby(shown, lambda command: command.footer)
    ]
