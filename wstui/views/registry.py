"""Finds a view by its name."""

from importlib import import_module

from wstui.views.base import View


def view_named(name: str) -> View:
    """A view is imported when it is first shown, to keep start-up quick."""
    view: View = import_module(f"wstui.views.{name}.view").VIEW
    return view
