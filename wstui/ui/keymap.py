"""The keys that work in every view, and the binding of a view's own keys to the session."""

from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from wstui.state.scene import VIEW_NAMES
from wstui.ui.overlay import Command
from wstui.views.base import Action, Setting, SourceWanted
from wstui.views.registry import view_named

if TYPE_CHECKING:
    from wstui.ui.session import Session

_SETTINGS = "dialogs.settings:show_settings"
# Keys, help, footer word, and a function of the session, which is imported when first used.
_COMMON = (
    (("s",), "settings", "", _SETTINGS),
    (("e",), "edit the string", "edit", "dialogs.editing:edit_string"),
    (("o",), "open a file or an example", "open", "dialogs.opening:open_source"),
    (("L",), "lessons", "lessons", "course.contents:lessons"),
    (("h",), "hide the next column and ask", "", "course.predicting:predict"),
    ((), "practise exam questions", "", "course.contents:practice"),
    ((), "glossary of other books' symbols", "", "dialogs.help:show_glossary"),
    (("i",), "how the source was read", "", "dialogs.opening:show_reading"),
    ((":", "ctrl+p"), "find a command by name", "", "dialogs.help:show_palette"),
    (("?",), "help", "help", "dialogs.help:show_help"),
)
_WITH_FILES = (
    (("x",), "export a table or a chart", "", "dialogs.exporting:export"),
    (("b",), "bookmark this as a slide", "", "slides.slides:bookmark"),
    (("B",), "add this as a step of the slide", "", "slides.slides:bookmark_step"),
    (("D",), "the deck's slides", "", "slides.slides:show_slides"),
)


def common_commands(session: "Session") -> list[Command]:
    return [
        *(
            Command((str(number),), f"{name.title()} view", partial(_switch, session, name))
            for number, name in enumerate(VIEW_NAMES, 1)
        ),
        *(
            Command(keys, help, partial(_call, session, function), footer)
            for keys, help, footer, function in (*_COMMON, *(_WITH_FILES if session.files else ()))
        ),
        Command(("P",), "projector mode, on or off", partial(_toggle_projector, session)),
        Command(("q", "ctrl+c"), "quit", session.close, "quit"),
    ]


def view_commands(session: "Session") -> list[Command]:
    view, commands = view_named(session.scene.view), []
    for action in (action for action in view.actions if action.applies(session.scene)):
        if view.settings_before in action.keys:
            commands.append(
                Command(("s",), "settings", partial(_call, session, _SETTINGS), "settings")
            )
        commands.append(
            Command(action.keys, action.help, partial(_act, session, action), action.footer)
        )
    return commands


def _act(session: "Session", action: Action) -> None:
    if isinstance(action.do, Setting):
        from wstui.ui.dialogs.settings import ask_for

        ask_for(session, action.do)
    elif isinstance(action.do, SourceWanted):
        from wstui.ui.dialogs.opening import Opener

        session.push(Opener(session, action.do))
    else:
        session.show(action.do(session.scene, session.cache))


def _call(session: "Session", function: str) -> None:
    module, name = function.split(":")
    getattr(import_module(f"wstui.ui.{module}"), name)(session)


def _switch(session: "Session", name: str) -> None:
    if name != session.scene.view:
        session.show(replace(session.scene, view=name, playing=False, scroll=0))


def _toggle_projector(session: "Session") -> None:
    session.projector = not session.projector
