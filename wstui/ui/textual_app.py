"""Puts a Session on a terminal: Textual brings keys, clicks and resizes, and takes away lines."""

import asyncio
import contextlib
import time

from textual import events
from textual.app import App, ComposeResult

from wstui.ui.session import Session
from wstui.ui.widgets.lines import LinesWidget
from wstui.util.jobs import JobRunner


class WstuiApp(App[None]):
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, session: Session) -> None:
        # Set any later, this leaves the screen black on black under NO_COLOR.
        super().__init__(ansi_color=True)
        self.session, self.canvas = session, LinesWidget()
        self._frame_due = False
        self._next_beat: asyncio.TimerHandle | None = None
        self._pace: float | None = None

    def compose(self) -> ComposeResult:
        yield self.canvas

    def on_mount(self) -> None:
        loop = asyncio.get_running_loop()

        def wake() -> None:
            # Work may still report after the app has ended and its loop has closed.
            with contextlib.suppress(RuntimeError):
                loop.call_soon_threadsafe(self._request_frame)

        self.session.wake = wake
        self.session.cache.runner = JobRunner(wake)
        self._draw()

    def on_unmount(self) -> None:
        if self._next_beat:
            self._next_beat.cancel()

    async def on_event(self, event: events.Event) -> None:
        """Input goes straight to the session, so that keys take effect in the order they came."""
        match event:
            case events.Key():
                for key in _keys(event):
                    self.session.press(key)
            case events.Paste():
                self.session.paste(event.text)
            case events.MouseDown(button=1):
                self.session.click(event.x, event.y)
            case events.MouseScrollUp():
                self.session.press("up")
            case events.MouseScrollDown():
                self.session.press("down")
            case _:
                await super().on_event(event)
                if not isinstance(event, events.Resize):
                    return
        self._request_frame()

    def _request_frame(self) -> None:
        # A burst of keys gets one frame, after the last of them.
        if not self._frame_due:
            self._frame_due = self.call_later(self._draw)

    def _draw(self) -> None:
        self._frame_due = False
        if self.session.closed:
            self.exit()
            return
        self.session.size = (self.size.width, self.size.height)
        self.canvas.show(self.session.frame())
        if self.session.pace != self._pace:
            self._schedule(self.session.pace, 0)

    def _schedule(self, pace: float | None, spent: float) -> None:
        if self._next_beat:
            self._next_beat.cancel()
        self._pace = pace
        if pace is not None:
            # However slow a beat is, keys get a turn before the next.
            delay = max(pace - spent, pace / 4)
            loop = asyncio.get_running_loop()
            self._next_beat = loop.call_later(delay, self.call_later, self._beat)

    def _beat(self) -> None:
        started = time.monotonic()
        if self.session.scene.playing:
            self.session.beat()
        self._schedule(self.session.pace, time.monotonic() - started)
        self._request_frame()


def _keys(event: events.Key) -> list[str]:
    """Esc and a key sent close together arrive as one alt key; wstui binds none, so part them."""
    name = event.key.removeprefix("alt+")
    character = event.character or ""
    typed = event.is_printable and character != " " and "ctrl+" not in name
    return [*(["escape"] if name != event.key else []), character if typed else name]
