"""The keys that work in every view, and the binding of a view's own keys to the desk."""

from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from wstui.state.scene import VIEW_NAMES
from wstui.ui.overlay import Command
from wstui.views import view_named
from wstui.views.base import Action, Setting, SourceWanted

if TYPE_CHECKING:
    from wstui.ui.session import Desk

_SETTINGS = "dialogs.settings:show_settings"
# Keys, help, footer word, and the function that takes the desk. Each is imported when first used.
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


def common_commands(desk: "Desk") -> list[Command]:
    return [
        *(
            Command((str(number),), f"{name.title()} view", partial(_switch, desk, name))
            for number, name in enumerate(VIEW_NAMES, 1)
        ),
        *(
            Command(keys, help, partial(_call, desk, function), footer)
            for keys, help, footer, function in (*_COMMON, *(_WITH_FILES if desk.files else ()))
        ),
        Command(("P",), "projector mode, on or off", partial(_toggle_projector, desk)),
        Command(("q", "ctrl+c"), "quit", desk.close, "quit"),
    ]


def view_commands(desk: "Desk") -> list[Command]:
    view, commands = view_named(desk.scene.view), []
    for action in (action for action in view.actions if action.applies(desk.scene)):
        if view.settings_before in action.keys:
            commands.append(
                Command(("s",), "settings", partial(_call, desk, _SETTINGS), "settings")
            )
        commands.append(
            Command(action.keys, action.help, partial(_act, desk, action), action.footer)
        )
    return commands


def _act(desk: "Desk", action: Action) -> None:
    if isinstance(action.do, Setting):
        from wstui.ui.dialogs.settings import ask_for

        ask_for(desk, action.do)
    elif isinstance(action.do, SourceWanted):
        from wstui.ui.dialogs.opening import Opener

        desk.push(Opener(desk, action.do))
    else:
        desk.show(action.do(desk.scene, desk.library))


def _call(desk: "Desk", function: str) -> None:
    module, name = function.split(":")
    getattr(import_module(f"wstui.ui.{module}"), name)(desk)


def _switch(desk: "Desk", name: str) -> None:
    if name != desk.scene.view:
        desk.show(replace(desk.scene, view=name, playing=False, scroll=0))


def _toggle_projector(desk: "Desk") -> None:
    desk.projector = not desk.projector
