"""One user's place at the app: the scene, the overlays over it, and where each key goes.

It knows nothing of terminals, so a test can drive it as fast as it likes.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.render.glyphs import ascii_only
from wstui.render.layout import progress_bar
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, PLAIN
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import Scene, Source
from wstui.ui import frame as screen
from wstui.ui.files import Files
from wstui.ui.frame import MARGIN, Chrome
from wstui.ui.keymap import common_commands, view_commands
from wstui.ui.overlay import Command, Overlay, hints, key_name
from wstui.ui.pending_action import PendingAction
from wstui.util.errors import InputError
from wstui.util.progress import Result, Work, finish
from wstui.util.text import sentence
from wstui.views.registry import view_named

_NOTICE_ROWS = 4


class Session:
    def __init__(
        self, scene: Scene, cache: ResultCache, files: Files | None = None, ascii: bool = False
    ) -> None:
        self.scene, self.cache, self.ascii = scene, cache, ascii
        # A guest has no files, and so no way to read or write any.
        self.files = files
        self.overlays: list[Overlay] = []
        self.projector = False
        self.size = (80, 24)
        self.closed = False
        # Asks for a new frame. The app supplies it, and any thread may call it.
        self.wake: Callable[[], None] = lambda: None
        self._notice: Line | None = None
        self._last_key = ""
        self._stopped = False
        self._pending_action: PendingAction | None = None
        self._typed_ahead: deque[str] = deque()

    def show(self, scene: Scene) -> None:
        self.scene = scene

    def push(self, overlay: Overlay) -> None:
        self.overlays.append(overlay)

    def say(self, message: str, bad: bool = False) -> None:
        """Show a notice until the next key."""
        self._notice = Line((sentence(message), BAD if bad else PLAIN))

    def introduce(self, source: Source) -> None:
        """Say what has been opened. The machine is the one view that does not show it at once."""
        lead = "Press t to run this string as a program. " * (self.scene.view == "memory")
        self.say(lead + self.cache.introduction(source))

    def close(self) -> None:
        self.closed = all(overlay.allows_quitting() for overlay in self.overlays[:])

    def commands(self) -> list[Command]:
        """What the keys do now. Where two commands claim a key, the upper one has it."""
        offered: list[Command] = []
        for overlay in reversed(self.overlays):
            offered += overlay.commands()
            if overlay.modal:
                break
        else:
            offered += [*view_commands(self), *common_commands(self)]
        taken: set[str] = set()
        commands = []
        for command in offered:
            keys = tuple(key for key in command.keys if key not in taken)
            taken.update(keys)
            if keys or not command.keys:
                commands.append(command if keys == command.keys else replace(command, keys=keys))
        return commands

    def press(self, key: str) -> None:
        """A key as Textual names it, except that a printable one is its own character."""
        if key in ("escape", "ctrl+c") and self._pending_action:
            self._pending_action.abandon()
            self._pending_action = None
            self._typed_ahead.clear()
            self.say("Stopped.")
            if key == "escape":
                return
        self._typed_ahead.append(key)
        self._take_keys()

    def _take_keys(self) -> None:
        while self._typed_ahead and not (self._pending_action and self._pending_action.holds_keys):
            if self._pending_action and self._pending_action.retried:
                # The user has moved on, and the old key might now mean something else.
                self._pending_action = None
            key = self._last_key = self._typed_ahead.popleft()
            self._notice = None
            self._stopped = key == "escape" and self._view_is_working()
            if not self._stopped:
                self.attempt(partial(self._route, key))

    def _view_is_working(self) -> bool:
        """Whether esc should stop the view's work, rather than close a dialog."""
        dialog = any(overlay.modal for overlay in self.overlays)
        return self.cache.busy and not (dialog or self.scene.playing)

    def _route(self, key: str) -> None:
        if any(overlay.intercept_key(key) for overlay in self.overlays[:]):
            return
        for overlay in self.overlays[::-1]:
            if _run(overlay.commands(), key) or overlay.type(key):
                return
            if overlay.modal and key != "ctrl+c":
                return
        _run([*view_commands(self), *common_commands(self)], key)

    def paste(self, text: str) -> None:
        self._notice = None
        for overlay in self.overlays[-1:]:
            self.attempt(partial(overlay.paste, text))

    def click(self, x: int, y: int) -> None:
        self._notice = None
        self.attempt(partial(self._click, x - MARGIN, y))

    def _click(self, x: int, y: int) -> None:
        if not screen.fits(*self.size):
            return
        if any(overlay.click(x, y) or overlay.modal for overlay in self.overlays[::-1]):
            return
        chrome = self.chrome(*self.size)
        top, area = screen.view_area(chrome, *self.size)
        if y == 0 and chrome.title is None and not self.projector:
            self._route(screen.tab_at(x))
        elif 0 <= y - top < area.height and 0 <= x < area.width:
            click = view_named(self.scene.view).click
            with ascii_only(self.ascii):
                self.show(click(self.scene, self.cache, area, x, y - top))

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

    def _wait(self, pending_action: PendingAction) -> None:
        if self._pending_action:
            self._pending_action.abandon()
        self._pending_action = pending_action

    def _collect(self) -> None:
        if (pending_action := self._pending_action) and pending_action.due:
            self._pending_action = None
            self.attempt(pending_action.then)
            if self._pending_action and pending_action.retried:
                self._pending_action.started = pending_action.started
        self._take_keys()

    @property
    def pace(self) -> float | None:
        """The seconds until the next beat, while playing."""
        return view_named(self.scene.view).pace(self.scene) if self.scene.playing else None

    def beat(self) -> None:
        try:
            self.show(view_named(self.scene.view).beat(self.scene, self.cache))
        except Pending:
            pass
        except InputError as error:
            self.show(replace(self.scene, playing=False))
            self.say(str(error), bad=True)

    def chrome(self, width: int, height: int) -> Chrome:
        commands, inner = self.commands(), width - 2 * MARGIN
        last = [command for key in "?q" for command in commands if command.keys[:1] == (key,)]
        chrome = Chrome(
            hints=hints(command for command in commands if command not in last),
            last_hints=hints(last),
            projector=self.projector,
            stopped=self._stopped,
        )
        if self.projector and not any(overlay.modal for overlay in self.overlays):
            chrome = replace(chrome, hints=[], last_hints=self._echo(commands))
        for overlay in self.overlays:
            chrome = overlay.decorate_frame(chrome, inner, height)
        notice = (
            progress_bar(self._pending_action.job, inner) if self._pending_action else self._notice
        )
        if notice:
            chrome = replace(chrome, notice=wrap(inner, notice)[:_NOTICE_ROWS])
        return chrome

    def _echo(self, commands: list[Command]) -> list[tuple[str, str]]:
        """The last key and what it did, for an audience that cannot see the keyboard."""
        key = self._last_key
        return [(f"[ {key_name(key)} ]", c.help) for c in commands if key in c.keys] or [
            ("?", "help")
        ]

    @property
    def shown(self) -> Scene:
        """The scene as the overlays would have it drawn."""
        scene = self.scene
        for overlay in self.overlays:
            scene = overlay.scene(scene)
        return scene

    def frame(self) -> list[Line]:
        """The screen, as it stands."""
        self._collect()
        with ascii_only(self.ascii):
            width, height = self.size
            chrome = self.chrome(max(width, screen.LEAST_WIDTH), max(height, screen.LEAST_HEIGHT))
            lines = screen.compose(self.shown, self.cache, chrome, width, height)
        self.cache.sweep()
        return lines


def _run(commands: Sequence[Command], key: str) -> bool:
    command = next((command for command in commands if key in command.keys), None)
    if command:
        command.run()
    return command is not None
