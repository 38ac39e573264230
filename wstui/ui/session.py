"""One user's state in the app: the scene, the overlays over it, and where each key goes.

Input goes in by `press`, `paste`, `click` and `scroll`, and the screen comes out of `frame`:

    session = new_session(Scene(), ResultCache())  # from wstui.ui.keymap
    session.press("right")
    print(plain_text(session.frame()))

It knows nothing of terminals, so Textual, a classroom and the tests all drive it the same way.
"""

import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, Protocol

from wstui.render.glyphs import ascii_only
from wstui.render.layout import progress_bar
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, PLAIN
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import Scene, Source
from wstui.ui import frame as screen
from wstui.ui.clipboard import Clipboard
from wstui.ui.commands import Command, Hint, hints, key_name, run_command
from wstui.ui.files import Files
from wstui.ui.frame import MARGIN, Chrome, ClickableLine
from wstui.ui.keys import COPY, as_alt_key, as_separate_keys
from wstui.ui.widgets.text_input import TextInput
from wstui.util.errors import InputError
from wstui.util.jobs import Job
from wstui.util.progress import Result, Work, finish
from wstui.util.text import sentence
from wstui.views.registry import view_named

_NOTICE_ROWS = 4
# Keys typed ahead are meant for after a pending action, so they wait for it, this long at most.
_HOLD_SECONDS = 1.0
# Quitting, suspending and copying the screen work even under a modal overlay.
_UNBLOCKED_KEYS = ("ctrl+c", "ctrl+z", COPY)


class SessionOverlay(Protocol):
    """What a session needs of an overlay. `wstui.ui.overlay.Overlay` explains and supplies it."""

    modal: bool
    public: bool

    @property
    def text_input(self) -> TextInput | None: ...
    def commands(self) -> Sequence[Command]: ...
    def intercept_key(self, key: str) -> bool: ...
    def type(self, key: str) -> bool: ...
    def paste(self, text: str) -> None: ...
    def scroll(self, rows: int) -> None: ...
    def allows_quitting(self) -> bool: ...
    def update(self) -> None: ...
    def scene(self, scene: Scene) -> Scene: ...
    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome: ...
    def close(self) -> None: ...


class Keymap(NamedTuple):
    """What keys and pastes do when no overlay takes them. The app's is in `wstui.ui.keymap`."""

    commands: Callable[["Session"], Sequence[Command]] = lambda session: ()
    paste: Callable[["Session", str], None] = lambda session, text: None
    # What a key does when a modal overlay has no use for it.
    blocked: Callable[["Session"], Sequence[Command]] = lambda session: ()


class PendingAction:
    """Something that the user asked for, which is waiting for a job."""

    def __init__(self, job: Job[Any], then: Callable[[], object], retried: bool) -> None:
        self.job = job
        # What to do when the job has finished.
        self.then = then
        # A job of the cache's lives only while it is asked for, so `then` is tried at every frame.
        self.retried = retried
        self.started = time.monotonic()

    @property
    def due(self) -> bool:
        return self.retried or self.job.finished.is_set()

    @property
    def holds_keys(self) -> bool:
        return time.monotonic() - self.started < _HOLD_SECONDS

    def abandon(self) -> None:
        if not self.retried:
            self.job.cancelled = True


class Session:
    def __init__(
        self,
        scene: Scene,
        cache: ResultCache,
        files: Files | None = None,
        ascii: bool = False,
        keymap: Keymap | None = None,
    ) -> None:
        self.scene = scene
        self.cache = cache
        # A guest has no files, and so no way to read or write any.
        self.files = files
        self.ascii = ascii
        self.keymap = keymap or Keymap()
        # From the bottom up.
        self.overlays: list[SessionOverlay] = []
        self.clipboard = Clipboard(self.say)
        self.projector = False
        self.size = (80, 24)
        self.closed = False
        # Asks for a new frame. The app supplies it, and any thread may call it.
        self.wake: Callable[[], None] = lambda: None
        # Goes back to the shell for a while. The terminal supplies it, on systems that can.
        self.suspend: Callable[[], None] | None = None
        self._notice: Line | None = None
        # Whether the input that is being taken has put a notice away.
        self.had_notice = False
        self._last_key = ""
        # Whether esc has stopped the view's work.
        self._stopped = False
        self._pending_action: PendingAction | None = None
        self._typed_ahead: deque[str] = deque()
        # The last frame, which a click is aimed at, until other input makes it out of date.
        self._drawn: list[Line] | None = None

    # What commands do to a session

    def show(self, scene: Scene) -> None:
        self.scene = scene

    def push(self, overlay: SessionOverlay) -> None:
        self.overlays.append(overlay)

    def say(self, message: str, bad: bool = False) -> None:
        """Show a notice until the next key."""
        self._notice = Line((sentence(message), BAD if bad else PLAIN))

    def take_notice(self) -> str:
        """The notice, for --plain to say, since it draws no frames."""
        notice = self._notice
        self._notice = None
        return notice.text if notice else ""

    def introduce(self, source: Source) -> None:
        """Say what has been opened, and how to use it in a view that does not show it."""
        hint = view_named(self.scene.view).trace_hint
        self.say(f"{hint} {self.cache.introduction(source)}".strip())

    def close(self) -> None:
        """Quit, unless an overlay wants to ask first."""
        self.closed = all(overlay.allows_quitting() for overlay in self.overlays[:])

    # Input

    @property
    def modal_overlay(self) -> SessionOverlay | None:
        """The topmost overlay that keeps input from the view."""
        return next((overlay for overlay in reversed(self.overlays) if overlay.modal), None)

    @property
    def text_input(self) -> TextInput | None:
        return self.overlays[-1].text_input if self.overlays else None

    def commands(self) -> list[Command]:
        """What the keys do now. Where two commands claim a key, the upper one has it."""
        offered: list[Command] = []
        for overlay in reversed(self.overlays):
            offered += overlay.commands()
            if overlay.modal:
                break
        else:
            offered += self.keymap.commands(self)
        taken: set[str] = set()
        commands = []
        for command in offered:
            keys = tuple(key for key in command.keys if key not in taken)
            taken.update(keys)
            if keys == command.keys:
                commands.append(command)
            elif keys:
                commands.append(replace(command, keys=keys))
        return commands

    def press(self, key: str) -> None:
        """Take a key, named as in `wstui.ui.keys`."""
        first, *rest = as_separate_keys(key)
        if first in ("escape", "ctrl+c") and self._pending_action:
            self._pending_action.abandon()
            self._pending_action = None
            self._typed_ahead.clear()
            self.say("Stopped.")
            self._typed_ahead += rest if first == "escape" else [key]
        else:
            self._typed_ahead.append(key)
        self._take_keys()

    def _take_keys(self) -> None:
        while self._typed_ahead and not (self._pending_action and self._pending_action.holds_keys):
            if self._pending_action and self._pending_action.retried:
                # The user has moved on, and the old key might now mean something else.
                self._pending_action = None
            key = self._last_key = self._typed_ahead.popleft()
            self._begin_input()
            self._stopped = key == "escape" and self._view_is_working()
            if not self._stopped:
                self.attempt(partial(self._take_key, key))

    def _begin_input(self) -> None:
        self.had_notice = self._notice is not None
        self._notice = None
        self._drawn = None

    def _view_is_working(self) -> bool:
        """Whether esc should stop the view's work, rather than close a dialog."""
        return self.cache.busy and not (self.modal_overlay or self.scene.playing)

    def _take_key(self, key: str) -> None:
        alt_key = as_alt_key(key)
        if not self._route(alt_key) and alt_key != key:
            self._typed_ahead.extendleft(reversed(as_separate_keys(key)))

    def _route(self, key: str) -> bool:
        """Offer a key to the overlays from the top down, and then to the keymap."""
        if any(overlay.intercept_key(key) for overlay in self.overlays[:]):
            return True
        box = self.text_input
        if box and self.clipboard.press(key, box):
            return True
        for overlay in self.overlays[::-1]:
            if run_command(overlay.commands(), key) or overlay.type(key):
                return True
            if overlay.modal and key not in _UNBLOCKED_KEYS:
                return run_command(self.keymap.blocked(self), key)
        return run_command(self.keymap.commands(self), key)

    def paste(self, text: str) -> None:
        self._begin_input()
        if overlay := self.modal_overlay:
            self.attempt(partial(overlay.paste, text))
        elif text.strip():
            self.attempt(partial(self.keymap.paste, self, text))

    def click(self, x: int, y: int) -> None:
        """Take a click on a cell, counted from 0 at the top left of the screen."""
        rows = self._drawn or self.frame()
        if not screen.fits(*self.size) or not 0 <= y < len(rows):
            return
        row = rows[y]
        action = row.action_at(x) if isinstance(row, ClickableLine) else None
        if isinstance(action, str):
            # A tab's key would be typed into a dialog's box.
            if y > 0 or not self.modal_overlay:
                self.press(action)
            return
        # The notice goes with the click, but the view was drawn around it.
        with ascii_only(self.ascii):
            chrome = self.chrome(*self.size)
        self._begin_input()
        self.attempt(action or partial(self._click_view, chrome, x - MARGIN, y))

    def _click_view(self, chrome: Chrome, x: int, y: int) -> None:
        if self.modal_overlay:
            return
        top, area = screen.view_area(chrome, *self.size)
        if 0 <= y - top < area.height and 0 <= x < area.width:
            click = view_named(self.scene.view).click
            with ascii_only(self.ascii):
                self.show(click(self.scene, self.cache, area, x, y - top))

    def scroll(self, rows: int) -> None:
        """Take a turn of the wheel: -1 is up and 1 is down. It never changes a parameter."""
        self._drawn = None
        if overlay := self.modal_overlay:
            self.attempt(partial(overlay.scroll, rows))
        elif not self.busy:
            self.attempt(partial(self._scroll_view, "up" if rows < 0 else "down"))

    def _scroll_view(self, key: str) -> None:
        for action in view_named(self.scene.view).actions:
            wanted = action.scrolls and key in action.keys and action.applies(self.scene)
            if wanted and callable(action.do):
                self.show(action.do(self.scene, self.cache))

    # Work that takes time

    def attempt(self, callback: Callable[[], object]) -> None:
        """Do something for the user. If it is refused, say why; if it must wait, try again."""
        try:
            callback()
        except InputError as error:
            self.say(str(error), bad=True)
        except Pending as pending:
            self._wait(PendingAction(pending.job, callback, retried=True))

    def start(self, label: str, work: Work[Result], then: Callable[[Result], object]) -> None:
        """Run work with a progress bar, and pass on its result unless the user stops it."""
        if self.cache.runner is None:
            then(finish(work))
            return
        job = self.cache.runner.start(label, work)
        self._wait(PendingAction(job, lambda: then(job.result()), retried=False))

    @property
    def busy(self) -> bool:
        return self._pending_action is not None

    def _wait(self, action: PendingAction) -> None:
        if self._pending_action:
            self._pending_action.abandon()
        self._pending_action = action

    def _finish_pending_action(self) -> None:
        action = self._pending_action
        if action and action.due:
            self._pending_action = None
            self.attempt(action.then)
            if self._pending_action and action.retried:
                self._pending_action.started = action.started
        self._take_keys()

    # Playing

    @property
    def pace(self) -> float | None:
        """The seconds until the next beat, while playing."""
        return view_named(self.scene.view).pace(self.scene) if self.scene.playing else None

    def beat(self) -> None:
        """Play one step on."""
        try:
            self.show(view_named(self.scene.view).beat(self.scene, self.cache))
        except Pending:
            pass
        except InputError as error:
            self.show(replace(self.scene, playing=False))
            self.say(str(error), bad=True)

    # Drawing

    def chrome(self, width: int, height: int) -> Chrome:
        """What surrounds the view: the footer, the overlays' additions and any notice."""
        commands = self.commands()
        inner_width = width - 2 * MARGIN
        chrome = Chrome(projector=self.projector, stopped=self._stopped)
        if self.projector and not self.modal_overlay:
            chrome = replace(chrome, last_hints=self._last_key_hint(commands))
        else:
            last = [command for key in "?q" for command in commands if command.keys[:1] == (key,)]
            first = [command for command in commands if command not in last]
            chrome = replace(chrome, hints=hints(first), last_hints=hints(last))
        for overlay in self.overlays:
            chrome = overlay.decorate_frame(chrome, inner_width, height)
        notice = self._notice
        if self._pending_action:
            notice = progress_bar(self._pending_action.job, inner_width)
        if notice:
            chrome = replace(chrome, notice=wrap(inner_width, notice)[:_NOTICE_ROWS])
        return chrome

    def _last_key_hint(self, commands: list[Command]) -> list[Hint]:
        """The last key and what it did, for an audience that cannot see the keyboard."""
        for command in commands:
            if self._last_key in command.keys:
                return [(f"[ {key_name(self._last_key)} ]", command.help)]
        return [("?", "help")]

    @property
    def shown(self) -> Scene:
        """The scene as the overlays would have it drawn."""
        scene = self.scene
        for overlay in self.overlays:
            scene = overlay.scene(scene)
        return scene

    def frame(self) -> list[Line]:
        """The screen as it stands: a line for each row."""
        self._finish_pending_action()
        with ascii_only(self.ascii):
            if not self._stopped:
                if self.files:
                    self.files.watcher.update()
                    self.files.watcher.wake_on_save(lambda: self.wake(), lambda: self.closed)
                for overlay in self.overlays[:]:
                    overlay.update()
            width, height = self.size
            chrome = self.chrome(max(width, screen.LEAST_WIDTH), max(height, screen.LEAST_HEIGHT))
            self._drawn = screen.compose(self.shown, self.cache, chrome, width, height)
        self.cache.sweep()
        return self._drawn
