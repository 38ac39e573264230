"""Puts a Session on a terminal. Textual brings keys, clicks and resizes, and draws the lines."""

import asyncio
import contextlib
import time

from textual import events
from textual.app import App, ComposeResult
from textual.driver import Driver
from textual.keys import key_to_character
from textual.screen import Screen

from wstui.ui.clipboard import ScreenSelection
from wstui.ui.keys import ESCAPE_THEN, SENT_AFTER_ESCAPE, key_named
from wstui.ui.session import Session
from wstui.ui.widgets.lines import LinesWidget
from wstui.util.jobs import JobRunner

_LEFT_BUTTON = 1
# Keys this close together were sent as one.
_SAME_KEYSTROKE_SECONDS = 0.01
# A pointer that slips by a column between press and release is still a click.
_CLICK_COLUMNS = 1
# The names of keys that Textual's `key_to_character` does not know.
_PUNCTUATION = {"slash": "/", "backslash": "\\", "underscore": "_", "minus": "-", "plus": "+"}


# Textual's own style sheets are for widgets that are not used here, and take time to parse.
class _PlainScreen(Screen[None], inherit_css=False):
    DEFAULT_CSS = "_PlainScreen { background: ansi_default; color: ansi_default; }"


class WstuiApp(App[None], inherit_css=False):
    DEFAULT_CSS = "WstuiApp { background: ansi_default; color: ansi_default; }"
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, session: Session) -> None:
        # Set any later, this leaves the screen black on black under NO_COLOR.
        super().__init__(ansi_color=True)
        # These save mounting two widgets that are never used. They are Textual's own flags.
        self._disable_tooltips = True
        self._disable_notifications = True
        self.session = session
        self.canvas = LinesWidget()
        session.clipboard.send = self.copy_to_clipboard
        self._frame_due = False
        self._next_beat: asyncio.TimerHandle | None = None
        self._pace: float | None = None
        # An esc that may yet turn out to be the first half of an alt key.
        self._held_escape: events.Key | None = None
        # The row and column at which the mouse button went down, and what it has selected since.
        self._pressed_at: tuple[int, int] | None = None
        self._selection: ScreenSelection | None = None
        self._just_copied = False

    def get_default_screen(self) -> Screen[None]:
        return _PlainScreen()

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
        if isinstance(event, events.Key):
            self._take_key(event)
        elif isinstance(event, events.Paste):
            self._release_escape()
            self.session.paste(event.text)
        elif isinstance(event, events.MouseEvent):
            if isinstance(event, events.MouseMove) and event.button != _LEFT_BUTTON:
                return
            self._release_escape()
            self._take_mouse(event)
        else:
            await super().on_event(event)
            if isinstance(event, Driver.SignalResume):
                self.canvas.refresh()
            elif not isinstance(event, events.Resize) or event.size == self.session.size:
                return
        self._request_frame()

    def _take_key(self, event: events.Key) -> None:
        key = key_for_event(event)
        if key is None:
            return
        held = self._held_escape
        if held and key in SENT_AFTER_ESCAPE and event.time - held.time < _SAME_KEYSTROKE_SECONDS:
            self._held_escape = None
            key = ESCAPE_THEN + key
        self._release_escape()
        # Someone who has just selected text means ctrl+c to copy it, which is done already.
        copying = key == "ctrl+c" and self._just_copied
        self._just_copied = False
        self._pressed_at = None
        self._selection = None
        if key == "escape":
            self._held_escape = event
            loop = asyncio.get_running_loop()
            loop.call_later(_SAME_KEYSTROKE_SECONDS, self.call_later, self._escape_was_alone, event)
        elif not copying:
            self.session.press(key)

    def _escape_was_alone(self, event: events.Key) -> None:
        if self._held_escape is event:
            self._release_escape()
            self._request_frame()

    def _release_escape(self) -> None:
        if self._held_escape:
            self._held_escape = None
            self.session.press("escape")

    def _take_mouse(self, event: events.MouseEvent) -> None:
        if isinstance(event, events.MouseScrollUp):
            self.session.scroll(-1)
        elif isinstance(event, events.MouseScrollDown):
            self.session.scroll(1)
        elif event.button != _LEFT_BUTTON:
            return
        elif isinstance(event, events.MouseDown):
            self._pressed_at = (event.y, event.x)
            self._selection = None
            self._just_copied = False
        elif self._pressed_at:
            row, column = self._pressed_at
            if self._selection or event.y != row or abs(event.x - column) > _CLICK_COLUMNS:
                self._selection = ScreenSelection(self._pressed_at, (event.y, event.x))
            if isinstance(event, events.MouseUp):
                self._release_button(row, column)

    def _release_button(self, row: int, column: int) -> None:
        if self._selection:
            text = self._selection.text(self.canvas.lines)
            self.session.attempt(lambda: self.session.clipboard.copy(text))
            self._just_copied = True
        else:
            self.session.click(column, row)
        self._pressed_at = None
        self._selection = None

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
        lines = self.session.frame()
        self.canvas.show(self._selection.highlighted(lines) if self._selection else lines)
        if self.session.pace != self._pace:
            self._schedule_beat(self.session.pace, spent=0)

    def _schedule_beat(self, pace: float | None, spent: float) -> None:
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
        self._schedule_beat(self.session.pace, spent=time.monotonic() - started)
        self._request_frame()


def key_for_event(event: events.Key) -> str | None:
    """A key's name as in `wstui.ui.keys`; None for one that means nothing, such as a bare shift."""
    *held, key = event.key.split("+")
    modifiers = {"alt" if modifier == "meta" else modifier for modifier in held}
    if event.is_printable and event.character and event.character != " ":
        # Textual gives an alt key a character only when it came as esc and that character.
        if "alt" in modifiers:
            return ESCAPE_THEN + event.character
        if modifiers <= {"shift"}:
            return event.character
    # Textual names punctuation in words, such as `full_stop`.
    character = _PUNCTUATION.get(key) or key_to_character(key)
    if character and character.isprintable() and character != " ":
        key = character
    return key_named(key, modifiers)
