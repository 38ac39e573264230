"""Editing the string, with the view above following each key."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from wstui.model.windows import SHORT_TRACE
from wstui.readers.options import DEFAULTS
from wstui.readers.writing import write_line
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.state.cache import Pending
from wstui.state.scene import Scene, Source
from wstui.ui.dialogs.prompt import BoxDialog
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Command
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.text import sentence

_LONGEST = 2000
_HINT = "Type pages such as 7 0 1 2 0, or mark localities: A: 1 2 1 | B: 3 4 3."


def edit_string(session: Session) -> None:
    session.push(Editor(session))


class Editor(BoxDialog):
    def __init__(self, session: Session) -> None:
        source = session.scene.source
        self._before = trace = session.cache.trace(source)
        self._options = DEFAULTS
        if source.kind == "text":
            self._original, self._options = source.value, source.options
        elif len(trace) <= _LONGEST:
            self._original = write_line(trace)
            history = " ".join(trace.labels[page] for page in trace.history)
            self._options = replace(DEFAULTS, history=history or None)
        else:
            self._original = ""
        super().__init__(session, self._original)

    def commands(self) -> Sequence[Command]:
        return [
            Command(("enter",), "accept", self._accept, "accept"),
            Command(("escape",), "cancel", self.close, "cancel"),
            Command(("ctrl+u",), "clear", lambda: self.box.set(""), "clear"),
            *([] if self.box.text else [Command(("?",), "hint", lambda: self.session.say(_HINT))]),
        ]

    def _edited(self, scene: Scene) -> Scene:
        """The scene on the new string: still at t, unless an earlier reference has changed."""
        if self._original and self.box.text == self._original:
            return scene
        source = Source("text", self.box.text, options=self._options)
        old, new = self._before, self.session.cache.trace(source)
        pairs = zip(old.references[: scene.t], new.references, strict=False)
        same = len(list(takewhile(lambda p: old.labels[p[0]] == new.labels[p[1]], pairs)))
        fresh = self.session.cache.opened(scene, source)
        keeps_window = new.window is None and (self._original or len(new) > SHORT_TRACE)
        window = scene.window if keeps_window else fresh.window
        return replace(fresh, t=min(scene.t, same + 1, len(new)), window=window)

    def _accept(self) -> None:
        self.session.show(scene := self._edited(self.session.scene))
        self.close()
        if scene.view == "memory" or self.session.cache.read_result(scene.source).notices:
            self.session.introduce(scene.source)

    def scene(self, scene: Scene) -> Scene:
        try:
            return self._edited(scene)
        except (InputError, Pending):
            return scene

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        panel = [rule(width, "Edit the string"), self.box_line(width)]
        return replace(chrome, panel=[*panel, *padded(wrap(width, self._reading()), 2)[:2]])

    def _reading(self) -> Line:
        if not self.box.text.strip():
            return Line("" if self._original else "The open trace is too long to edit. ", _HINT)
        try:
            reading = self.session.cache.read_result(self._edited(self.session.scene).source)
        except InputError as error:
            return Line("Not yet a string. ", sentence(str(error)))
        except Pending:
            return Line("Reading…")
        return Line(" ".join([f"Reads as {reading.summary}.", *reading.notices]))
