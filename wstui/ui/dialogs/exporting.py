"""The key x: saving a table or a chart of the view, for a handout."""

import re
from collections.abc import Callable
from functools import partial

from wstui.render.charts.chart import Chart
from wstui.render.export import CHART_FORMATS, SUFFIXES, TABLE_FORMATS, write_chart, write_table
from wstui.render.table import Table
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.ui.dialogs.prompt import Confirm, Prompt
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.storage import AlreadyExistsError
from wstui.views.registry import view_named

# A file's suggested name is made of the first words of its title.
_NAME_WORDS = 10


def export(session: Session) -> None:
    choices = []
    for figure in view_named(session.scene.view).exports(session.shown, session.cache):
        kind = "chart" if isinstance(figure, Chart) else "table"
        formats = CHART_FORMATS if isinstance(figure, Chart) else TABLE_FORMATS
        for format in formats:
            write = partial(_write, session, figure, format)
            choices.append(Choice(f"{kind} as {format}", figure.title, write))
    if not choices:
        raise InputError("This view has no table or chart to export.")
    session.push(Picker(session, "Export", choices))


def _write(session: Session, figure: Table | Chart, format: str) -> None:
    """Make the file's text in the background, and then ask where to save it."""

    def written() -> Work[str]:
        yield 0
        if isinstance(figure, Chart):
            return write_chart(figure, format)
        return write_table(figure, format)

    words = re.findall(r"[a-z0-9]+", figure.title.lower())[:_NAME_WORDS]
    name = "-".join(words) + SUFFIXES[format]
    session.start("Writing", written(), lambda text: ask_to_save(session, name, lambda: text))


def ask_to_save(session: Session, name: str, contents: Callable[[], str]) -> None:
    """Ask for a file's name, and ask again before overwriting one."""

    def save(name: str, overwrite: bool = False) -> None:
        if not name or session.files is None:
            raise InputError("The file needs a name.")
        path = session.files.path(name)
        try:
            session.files.save(path, contents(), overwrite)
        except AlreadyExistsError:
            session.push(
                Confirm(session, f"{path} exists. Overwrite it?", partial(save, name, True))
            )
        else:
            session.say(f"Saved {path}.")

    session.push(Prompt(session, "Save as", name, save, "a file name"))
