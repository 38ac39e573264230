"""The app's keys: those that work in every view, and each view's own, bound to a session.

`new_session` makes a session that has them. To add a key that opens a dialog, add a row to
`_DIALOG_KEYS`: the footer, the help and the palette follow.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pkgutil import resolve_name
from typing import NamedTuple

from wstui.render.line import plain_text
from wstui.state.cache import ResultCache
from wstui.state.scene import VIEW_NAMES, Scene
from wstui.ui.commands import Command
from wstui.ui.files import Files
from wstui.ui.keys import COPY
from wstui.ui.session import Keymap, Session
from wstui.views.actions import Action, Setting, SourceWanted
from wstui.views.registry import view_named


class _DialogKey(NamedTuple):
    keys: tuple[str, ...]
    help: str
    # The name of a function of the session. Importing it at first use keeps start-up quick.
    function: str
    footer: str = ""

    def command(self, session: Session) -> Command:
        # A scene that shows only some parts is about those, so the footer keeps to them.
        footer = "" if session.scene.show and self.footer != "help" else self.footer
        return Command(self.keys, self.help, partial(self._open, session), footer)

    def _open(self, session: Session) -> None:
        resolve_name(self.function)(session)


_SETTINGS_KEY = _DialogKey(("s",), "settings", "wstui.ui.dialogs.settings:show_settings")
_DIALOG_KEYS = (
    _SETTINGS_KEY,
    _DialogKey(("e",), "edit the string", "wstui.ui.dialogs.editing:edit_string", "edit"),
    _DialogKey(("o",), "open a file or an example", "wstui.ui.dialogs.opening:open_source", "open"),
    _DialogKey(("L",), "lessons", "wstui.ui.course.contents:lessons", "lessons"),
    _DialogKey(("h",), "hide the next column and ask", "wstui.ui.course.predicting:predict"),
    _DialogKey((), "practise exam questions", "wstui.ui.course.contents:practice"),
    _DialogKey((), "play a game", "wstui.ui.games.menu:show_games"),
    _DialogKey((), "glossary of terms and symbols", "wstui.ui.dialogs.help:show_glossary"),
    _DialogKey(("i",), "how the source was read", "wstui.ui.dialogs.opening:show_reading"),
    _DialogKey((":", "ctrl+p"), "find a command by name", "wstui.ui.dialogs.help:show_palette"),
    _DialogKey(("?",), "help", "wstui.ui.dialogs.help:show_help", "help"),
)
# A guest has no files, and so none of these.
_FILE_KEYS = (
    _DialogKey(("x",), "export a table or a chart", "wstui.ui.dialogs.exporting:export"),
    _DialogKey(("b",), "bookmark this as a slide", "wstui.ui.slides.slides:bookmark"),
    _DialogKey(("B",), "add this as a step of the slide", "wstui.ui.slides.slides:bookmark_step"),
    _DialogKey(("D",), "the deck's slides", "wstui.ui.slides.slides:show_slides"),
)


def new_session(
    scene: Scene, cache: ResultCache, files: Files | None = None, ascii: bool = False
) -> Session:
    """A session with the app's keys. Without `files` it can neither read nor write any."""
    return Session(scene, cache, files, ascii, APP_KEYMAP)


def preloading() -> Iterator[object]:
    """Import each view and each dialog in turn, so that its key need not wait for that."""
    yield from map(view_named, VIEW_NAMES)
    yield from (resolve_name(key.function) for key in (*_DIALOG_KEYS, *_FILE_KEYS))


def common_commands(session: Session) -> list[Command]:
    """The keys that work in every view."""
    commands = [
        Command((str(number),), f"{name.title()} view", partial(_switch_view, session, name))
        for number, name in enumerate(VIEW_NAMES, 1)
    ]
    commands += [key.command(session) for key in _DIALOG_KEYS]
    if session.files:
        commands += [key.command(session) for key in _FILE_KEYS]
    commands += [
        Command(("P",), "projector mode, on or off", partial(_toggle_projector, session)),
        Command((COPY,), "copy the screen as text", partial(_copy_screen, session)),
    ]
    if session.suspend:
        commands.append(Command(("ctrl+z",), "suspend, until you type fg", session.suspend))
    return [*commands, Command(("q", "ctrl+c"), "quit", session.close, "quit")]


def view_commands(session: Session) -> list[Command]:
    """The keys of the view on show."""
    view = view_named(session.scene.view)
    commands = []
    for action in view.actions:
        if not action.applies(session.scene):
            continue
        if view.settings_before in action.keys and not session.scene.show:
            commands.append(replace(_SETTINGS_KEY.command(session), footer="settings"))
        run = partial(_run_action, session, action)
        listed = not action.part or view.has_on_show(session.scene, action.part)
        commands.append(Command(action.keys, action.help, run, action.footer if listed else ""))
    return commands


def _all_commands(session: Session) -> list[Command]:
    return [*view_commands(session), *common_commands(session)]


def _blocked_commands(session: Session) -> list[Command]:
    """A newcomer tries these two keys on every screen, so they always get an answer."""
    way_out = "Press esc to leave this screen, or ctrl+c to quit."
    return [
        _DialogKey(("?",), "help", "wstui.ui.dialogs.help:show_keys").command(session),
        Command(("q",), "how to quit", partial(session.say, way_out)),
    ]


def _run_action(session: Session, action: Action) -> None:
    if isinstance(action.do, Setting):
        from wstui.ui.dialogs.settings import ask_for

        ask_for(session, action.do)
    elif isinstance(action.do, SourceWanted):
        from wstui.ui.dialogs.opening import OpenDialog

        session.push(OpenDialog(session, action.do))
    else:
        session.show(action.do(session.scene, session.cache))


def _paste(session: Session, text: str) -> None:
    """A paste on the main screen is a file's path to open, or else a string to edit."""
    path = session.files.dragged_path(text) if session.files else None
    if path:
        from wstui.ui.dialogs.opening import open_source

        open_source(session, path)
    else:
        from wstui.ui.dialogs.editing import edit_pasted

        edit_pasted(session, text)


def _switch_view(session: Session, name: str) -> None:
    if name != session.scene.view:
        session.show(replace(session.scene.in_view(name), playing=False, scroll=0))


def _toggle_projector(session: Session) -> None:
    session.projector = not session.projector


def _copy_screen(session: Session) -> None:
    *rows, _footer = session.frame()
    session.clipboard.copy(plain_text(rows).rstrip())


APP_KEYMAP = Keymap(_all_commands, _paste, _blocked_commands)
