"""Starting the full-screen app, for the commands that can."""

import os
import sys

from wstui.ui.session import Session


def attach_terminal() -> bool:
    """Whether there is a terminal for the app. If a pipe brought the trace, keys come from it."""
    if not sys.stdout.isatty() or os.environ.get("TERM") == "dumb":
        return False
    if not os.isatty(0):
        try:
            keyboard = os.open("CONIN$" if sys.platform == "win32" else "/dev/tty", os.O_RDWR)
        except OSError:
            return False
        os.dup2(keyboard, 0)
    return True


def launch(session: Session) -> int:
    """Run a session on the terminal. Textual is slow to import, so only now is it loaded."""
    from wstui.ui import terminal

    return terminal.run(session)
