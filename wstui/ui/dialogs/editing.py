"""The key e: editing the reference string, while the view above follows each change."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.model.trace import Trace
from wstui.model.windows import SHORT_TRACE
from wstui.readers.options import DEFAULTS
from wstui.readers.writing import write_history, write_line
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.state.cache import Pending
from wstui.state.scene import Scene, Source
from wstui.ui.commands import Command
from wstui.ui.dialogs.prompt import BoxDialog
from wstui.ui.frame import Chrome
from wstui.ui.keys import COPY
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.text import sentence
from wstui.views.registry import view_named

# A trace of more references than this is not written out for editing.
_MAX_REFERENCES = 2000
_STATUS_ROWS = 2
_HINT = "Type pages such as 7 0 1 2 0, or mark localities: A: 1 2 1 | B: 3 4 3."


def edit_string(session: Session) -> None:
    session.push(Editor(session))


def edit_pasted(session: Session, text: str) -> None:
    """Open the editor with pasted text in place of the string, which undo brings back."""
    editor = Editor(session)
    # The old string's history and layout have nothing to do with this one.
    editor.options = DEFAULTS
    editor.paste(text)
    session.push(editor)


class Editor(BoxDialog):
    def __init__(self, session: Session) -> None:
        source = session.scene.source
        self._before = trace = session.cache.trace(source)
        self.options = DEFAULTS
        if source.kind == "text":
            self._original = source.value
            self.options = source.options
        elif len(trace) <= _MAX_REFERENCES:
            self._original = write_line(trace)
            self.options = replace(DEFAULTS, history=write_history(trace))
        else:
            self._original = ""
        super().__init__(session, self._original)

    def commands(self) -> Sequence[Command]:
        commands = [
            Command(("enter",), "accept", self._accept, "accept"),
            Command(("escape",), "cancel", self.close, "cancel"),
            Command(("ctrl+u",), "clear", lambda: self.box.set(""), "clear"),
        ]
        if self.box.text:
            copy = partial(self.session.clipboard.copy, self.box.text)
            commands.append(Command((COPY,), "copy", copy, "copy"))
        else:
            commands.append(Command(("?",), "hint", partial(self.session.say, _HINT)))
        if self.box.edited:
            commands.append(Command(("ctrl+z",), "undo", self.box.undo, "undo"))
        return commands

    def _edited(self, scene: Scene) -> Scene:
        """The scene on the new string: still at t, unless an earlier reference has changed."""
        if self._original and self.box.text == self._original:
            return scene
        source = Source("text", self.box.text, options=self.options)
        new = self.session.cache.trace(source)
        same = _common_start(self._before, new, scene.t)
        fresh = self.session.cache.opened(scene, source)
        keeps_window = new.window is None and (self._original or len(new) > SHORT_TRACE)
        window = scene.window if keeps_window else fresh.window
        return replace(fresh, t=min(scene.t, same + 1, len(new)), window=window)

    def _accept(self) -> None:
        scene = self._edited(self.session.scene)
        self.session.show(scene)
        self.close()
        notices = self.session.cache.read_result(scene.source).notices
        if notices or not view_named(scene.view).uses_trace:
            self.session.introduce(scene.source)

    def scene(self, scene: Scene) -> Scene:
        try:
            return self._edited(scene)
        except (InputError, Pending):
            return scene

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        status = padded(wrap(width, self._status()), _STATUS_ROWS)[:_STATUS_ROWS]
        panel = [rule(width, "Edit the string"), self.box_line(width), *status]
        return replace(chrome, panel=panel)

    def _status(self) -> Line:
        """How the text reads so far."""
        if not self.box.text.strip():
            return Line("" if self._original else "The open trace is too long to edit. ", _HINT)
        try:
            result = self.session.cache.read_result(self._edited(self.session.scene).source)
        except InputError as error:
            return Line("Not yet a string. ", sentence(str(error)))
        except Pending:
            return Line("Reading…")
        return Line(" ".join([f"Reads as {result.summary}.", *result.notices]))


def _common_start(old: Trace, new: Trace, limit: int) -> int:
    """How many references, up to a limit, are the same at the start of two traces."""
    same = 0
    for old_page, new_page in zip(old.references[:limit], new.references, strict=False):
        if old.labels[old_page] != new.labels[new_page]:
            break
        same += 1
    return same
