"""Which keys the footer shows during a question, when it has no room for them all."""

import re
from collections.abc import Sequence
from dataclasses import replace

from wstui.ui.commands import Command, Hint, hints
from wstui.ui.frame import Chrome


def keeping_hint_and_escape(chrome: Chrome, entries: Sequence[Hint]) -> Chrome:
    """A footer of these entries, from which those for ? and esc are never dropped."""
    always = [(keys, word) for keys, word in entries if keys in ("?", "esc")]
    if_room = [entry for entry in entries if entry not in always]
    return replace(chrome, hints=if_room, last_hints=always)


def step_hints(commands: Sequence[Command], keys: Sequence[str]) -> list[Hint]:
    """An entry for each of `keys` that does something, with any key that shares its word."""
    entries = []
    for key in keys:
        command = next((command for command in commands if key in command.keys), None)
        if command is None:
            continue
        group = [other for other in commands if command.footer and other.footer == command.footer]
        # A key that is not usually in the footer has only its help, whose first clause will do.
        word = command.footer or re.split("[,:;]", command.help)[0]
        shown = replace(command, keys=(key,), footer=word)
        entries += hints(shown if other is command else other for other in group or [command])
    return list(dict.fromkeys(entries))
