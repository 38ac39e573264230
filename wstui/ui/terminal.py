"""Running the app on a real terminal, with guards against the ways in which one goes wrong.

`run(session)` takes over the terminal until the user quits, and returns the exit status.
"""

import codecs
import gc
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from wstui.ui.keymap import preloading
from wstui.ui.session import Session
from wstui.ui.textual_app import WstuiApp
from wstui.util.jobs import switch_threads_often

# The status of a program ended by SIGHUP.
_HANG_UP_STATUS = 129
_TERMINAL_CHECK_SECONDS = 0.25
_CLEAN_EXIT_SECONDS = 1
_SECONDS_BEFORE_PRELOADING = 0.5
_WAITS_FOR_SIGNAL = 30


def run(session: Session) -> int:
    app = WstuiApp(session)
    # Ending properly gives the terminal back as it was.
    signal.signal(signal.SIGTERM, lambda *_: _end(session))
    if sys.platform != "win32":
        session.suspend = partial(_suspend, app)
    preloader = threading.Timer(_SECONDS_BEFORE_PRELOADING, _preload, [session])
    with guarded(session):
        preloader.start()
        try:
            app.run()
        finally:
            preloader.cancel()
    return app.return_code or 0


def _preload(session: Session) -> None:
    """While the user reads the first screen, import what the other screens need."""
    for _ in preloading():
        if session.closed:
            return
    gc.freeze()


@contextmanager
def guarded(session: Session) -> Iterator[None]:
    """Set the process up for an app that is about to run on its terminal."""
    # What has been imported stays for good, so no key should wait while it is searched for garbage.
    gc.freeze()
    switch_threads_often()
    # This terminal ignores a request to set the clipboard.
    if os.environ.get("TERM_PROGRAM") == "Apple_Terminal":
        session.clipboard.send = _copy_on_a_mac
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


def _copy_on_a_mac(text: str) -> None:
    with suppress(OSError, subprocess.TimeoutExpired):
        subprocess.run(
            ["/usr/bin/pbcopy"],
            input=text.encode("utf-8", "replace"),
            env={"LANG": "en_US.UTF-8"},
            timeout=1,
            check=False,
        )


def _suspend(app: WstuiApp) -> None:
    """Stop as ctrl+z stops any program, with the terminal as it was, and carry on after `fg`.

    Textual's own way stops one process, by SIGSTOP. That hangs the terminal if wstui was started
    through another program, or with no shell to go back to. The system ignores SIGTSTP then.
    """
    continued: list[int] = []
    handlers: dict[int, Callable[..., None] | signal.Handlers] = {
        signal.SIGTSTP: signal.SIG_DFL,
        signal.SIGTERM: signal.SIG_DFL,
        signal.SIGCONT: lambda number, frame: continued.append(number),
    }
    with app.suspend():
        before = {number: signal.signal(number, handler) for number, handler in handlers.items()}
        _stop(continued)
        # After `bg` the terminal is still the shell's, so there is nothing to do but stop again.
        while continued and _in_background():
            _stop(continued)
        for number, handler in before.items():
            signal.signal(number, handler)
    if not continued:
        app.session.say("There is no shell to go back to, so wstui cannot be suspended here.")


def _stop(continued: list[int]) -> None:
    """Another thread may be the one that takes the signal, so this one waits for it to act."""
    continued.clear()
    os.killpg(0, signal.SIGTSTP)
    for _ in range(_WAITS_FOR_SIGNAL):
        if continued:
            return
        time.sleep(0.01)


def _in_background() -> bool:
    try:
        return os.tcgetpgrp(0) != os.getpgrp()
    except OSError:
        return False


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
        time.sleep(_TERMINAL_CHECK_SECONDS)
    _end(session)
    # A clean exit writes to the terminal, and may never finish.
    time.sleep(_CLEAN_EXIT_SECONDS)
    os._exit(_HANG_UP_STATUS)
