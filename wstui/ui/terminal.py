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

from wstui.ui.session import Session
from wstui.ui.textual_app import WstuiApp

_HANG_UP = 129


def run(session: Session) -> int:
    app = WstuiApp(session)
    # Ending properly gives the terminal back as it was.
    signal.signal(signal.SIGTERM, lambda *_: _end(session))
    with guarded(session):
        app.run()
    return app.return_code or 0


@contextmanager
def guarded(session: Session) -> Iterator[None]:
    # The default of 5 ms makes each key wait its turn behind background work.
    sys.setswitchinterval(0.0005)
    if sys.platform != "win32":
        _forgive_invalid_input()
        threading.Thread(target=_end_with_the_terminal, args=[session], daemon=True).start()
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


def _end(session: Session) -> None:
    session.closed = True
    session.wake()


def _end_with_the_terminal(session: Session) -> None:
    """A terminal that vanishes without a SIGHUP would leave Textual spinning for ever."""
    while os.isatty(0):
        time.sleep(0.25)
    _end(session)
    # A clean exit writes to the terminal, and may never finish.
    time.sleep(1)
    os._exit(_HANG_UP)
