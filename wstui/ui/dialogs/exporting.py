"""Saving what the view shows as a handout."""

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


def export(session: Session) -> None:
    choices = [
        Choice(
            f"{'chart' if isinstance(thing, Chart) else 'table'} as {format}",
            thing.title,
            partial(_ask_where, session, thing, format),
        )
        for thing in view_named(session.scene.view).exports(session.shown, session.cache)
        for format in (CHART_FORMATS if isinstance(thing, Chart) else TABLE_FORMATS)
    ]
    session.push(Picker(session, "Export", choices))


def _ask_where(session: Session, thing: Table | Chart, format: str) -> None:
    def written() -> Work[str]:
        yield 0
        return (
            write_chart(thing, format) if isinstance(thing, Chart) else write_table(thing, format)
        )

    name = "-".join(re.findall(r"[a-z0-9]+", thing.title.lower())[:10]) + SUFFIXES[format]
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
