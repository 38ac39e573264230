"""Finds a view by its name.

A built-in view is a package here, whose view.py has an instance of View called VIEW, and its name
in VIEW_NAMES in state/scene.py. A script can add a view of its own with `register_view`.
That view exists only in the script's process: a classroom can watch it, but a student's own copy of
the app has only the built-in views.
"""

from importlib import import_module

from wstui.state.scene import VIEW_NAMES
from wstui.views.base import View

_registered: dict[str, View] = {}


def view_named(name: str) -> View:
    """The view with one of VIEW_NAMES. It is imported when first needed, to keep start-up quick."""
    if name in _registered:
        return _registered[name]
    view: View = import_module(f"wstui.views.{name}.view").VIEW
    return view


def register_view(name: str, view: View) -> None:
    """Add a view as the last tab. Raises ValueError if the name is taken or is not one word."""
    if name in VIEW_NAMES:
        raise ValueError(f"there is already a view called {name}")
    if not (name.isalpha() and name.islower()):
        raise ValueError(f"a view's name is one word in lower case, not {name!r}")
    _registered[name] = view
    VIEW_NAMES.append(name)
