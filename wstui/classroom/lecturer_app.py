"""The lecturer's app, which keeps the class going when its terminal is not being read.

That happens when the lecturer's own ssh link stalls, for example. The server shares its thread
with the lecturer's screen, so a write that waited for the terminal would freeze every guest.
"""

import asyncio
import select
from collections.abc import Callable

from textual.drivers import _writer_thread

from wstui.render.line import Line
from wstui.ui.session import Session
from wstui.ui.textual_app import WstuiApp
from wstui.ui.widgets.lines import LinesWidget

_RETRY_SECONDS = 0.01
# Textual draws on standard error, and so do the notices of a headless classroom.
_TERMINAL = 2


def terminal_is_ready() -> bool:
    """Whether a little can be written to the terminal without waiting."""
    _, ready, _ = select.select([], [_TERMINAL], [], 0)
    return bool(ready)


class LecturerApp(WstuiApp):
    """It skips frames while its terminal is behind, as a slow guest does."""

    def __init__(self, session: Session, on_displayed: Callable[[], None]) -> None:
        """`on_displayed` is called when a frame has been handed to the terminal."""
        super().__init__(session)
        self.canvas = _SkippingWidget()
        self._on_displayed = on_displayed
        # Textual waits once 30 writes are queued, which resizing alone could cause. 0 is no limit.
        vars(_writer_thread)["MAX_QUEUED_WRITES"] = 0

    def post_display_hook(self) -> None:
        self._on_displayed()


class _SkippingWidget(LinesWidget):
    _retry: asyncio.TimerHandle | None = None

    def show(self, lines: list[Line]) -> None:
        if self._retry:
            self._retry.cancel()
        if terminal_is_ready():
            super().show(lines)
        else:
            self._retry = asyncio.get_running_loop().call_later(_RETRY_SECONDS, self.show, lines)
