"""Running the app on a real terminal, with guards against the ways in which one goes wrong."""

import codecs
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from wstui.ui.session import Desk
from wstui.ui.textual_app import WstuiApp

_HANG_UP = 129


def run(desk: Desk) -> int:
    app = WstuiApp(desk)
    # Ending properly gives the terminal back as it was.
    signal.signal(signal.SIGTERM, lambda *_: _end(desk))
    with guarded(desk):
        app.run()
    return app.return_code or 0


@contextmanager
def guarded(desk: Desk) -> Iterator[None]:
    # The default of 5 ms makes each key wait its turn behind background work.
    sys.setswitchinterval(0.0005)
    if sys.platform != "win32":
        _forgive_invalid_input()
        threading.Thread(target=_end_with_the_terminal, args=[desk], daemon=True).start()
    # Textual draws on standard error, which may have been sent elsewhere.
    errors = os.dup(2)
    os.dup2(1, 2)
    try:
        yield
    finally:
        os.dup2(errors, 2)
        os.close(errors)


def _forgive_invalid_input() -> None:
    """Textual decodes keys strictly, so that one stray byte would end the app."""
    from textual.drivers import linux_driver

    vars(linux_driver)["getincrementaldecoder"] = lambda encoding: partial(
        codecs.getincrementaldecoder(encoding), errors="ignore"
    )


def _end(desk: Desk) -> None:
    desk.closed = True
    desk.wake()


def _end_with_the_terminal(desk: Desk) -> None:
    """A terminal that vanishes without a SIGHUP would leave Textual spinning for ever."""
    while os.isatty(0):
        time.sleep(0.25)
    _end(desk)
    # A clean exit writes to the terminal, and may never finish.
    time.sleep(1)
    os._exit(_HANG_UP)
