"""Lines as the bytes that put them on a guest's terminal."""

from collections.abc import Sequence

from rich.color import ColorSystem

from wstui.render.line import Line

# The second screen, no cursor, no wrapping, and marks around a paste.
ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h"
CLEAR = "\x1b[0m\x1b[H\x1b[2J"
LEAVE = CLEAR + "\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l"
_ERASE_THE_REST = "\x1b[K"


def rows(lines: Sequence[Line], width: int) -> list[str]:
    """Each row wipes out whatever was there before it."""
    return [
        "".join(style.render(text, color_system=ColorSystem.STANDARD) for text, style in line.runs)
        # After a full row the cursor is still on the last cell, which would be erased.
        + (_ERASE_THE_REST if line.width < width else "")
        for line in lines
    ]


def changes(before: Sequence[str], after: Sequence[str]) -> str:
    """What turns one screen into the next."""
    anew = len(before) != len(after)
    changed = (f"\x1b[{y + 1};1H{row}" for y, row in enumerate(after) if anew or row != before[y])
    return (CLEAR if anew else "") + "".join(changed)
