"""What each colour means. Views use these styles by name, and never choose a colour themselves.

Only the terminal's own 16 colours are used, so its theme decides the shades. Yellow and white are
avoided, because they vanish on a light background.
"""

from rich.style import Style

PLAIN = Style()
STRONG = Style(bold=True)
# Rules, dots and axes: never anything that has to be read.
FAINT = Style(color="bright_black")
# The place being looked at: the current t, T, tab or row.
CURSOR = Style(reverse=True, bold=True)
# Text that typing would replace.
SELECTED = Style(color="cyan", reverse=True)
# The arrows beside the part of a view that is pointed at.
POINTER = Style(color="bright_magenta", bold=True, reverse=True)
KEY = Style(color="cyan", bold=True)
GOOD = Style(color="green", bold=True)
BAD = Style(color="bright_red", bold=True)
ALARM = Style(color="red", bold=True, reverse=True)

_HUES = tuple(Style(color=name) for name in ("cyan", "bright_magenta", "green", "bright_blue"))


def hue(number: int) -> Style:
    """The colour of a page, a program or a chart's series, the same in every view."""
    return _HUES[number % len(_HUES)]
