"""The five views: what each draws, and what its keys do to the Scene. None needs Textual."""

from importlib import import_module

from wstui.views.base import View


def view_named(name: str) -> View:
    """A view is imported when it is first shown, to keep start-up quick."""
    view: View = import_module(f"{__name__}.{name}.view").VIEW
    return view
