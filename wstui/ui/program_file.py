"""A Python program whose trace is open in the app. It is run again whenever it is saved.

    follow_program(session, ["program.py"], limit)

The old trace stays on show until the new run has ended, and stays if that run fails.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np

from wstui.readers.files import read_stream
from wstui.recording.python_program import record_python
from wstui.state.cache import Pending
from wstui.state.scene import Source
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.progress import Work


def follow_program(session: Session, command: Sequence[str], limit: int) -> None:
    """The trace on show must be this program's."""
    assert session.files
    file = _ProgramFile(session, command, limit)
    session.files.watcher.watch(file, Path(command[0]), file.update)


class _ProgramFile:
    def __init__(self, session: Session, command: Sequence[str], limit: int) -> None:
        self._session = session
        self._command = command
        self._limit = limit
        self._name = Path(command[0]).name
        self._source = session.scene.source
        self._saves = 0
        self._is_running = False

    def update(self, saved: bool) -> None:
        session = self._session
        if saved:
            self._saves += 1
            self._is_running = True
            session.say(f"Running {self._name} again…")
        if not self._is_running:
            return
        try:
            self._show(session.cache.get(f"Running {self._name}", self._run, self._saves))
        except Pending:
            return
        except InputError as error:
            session.say(f"{error}. The trace on show is from the last run that worked.", bad=True)
        self._is_running = False

    def _run(self, _save: int) -> Work[Source]:
        """`_save` keeps an earlier run from being reused."""
        with TemporaryFile() as file:
            yield from record_python(self._command, file, self._limit, quiet=True)
            file.seek(0)
            result = yield from read_stream(file, self._source.options)
        return (yield from self._session.cache.add(result, self._source.name, self._source.options))

    def _show(self, source: Source) -> None:
        session = self._session
        scene = session.scene
        before = self._missing(self._source)
        now = self._missing(source)
        if scene.source == self._source:
            length = len(session.cache.trace(source))
            t = (
                length
                if scene.t == len(session.cache.trace(self._source))
                else min(scene.t, length)
            )
            session.show(replace(scene, source=source, t=t, span=min(scene.span, length), scroll=0))
        self._source = source
        session.say(
            f"Ran {self._name} again. With T={scene.window}, "
            f"the faults went from {before:,} to {now:,}."
        )

    def _missing(self, source: Source) -> int:
        gap_index = self._session.cache.gap_index(source)
        missing = gap_index.missing(1, len(gap_index.trace), self._session.scene.window)
        return int(np.count_nonzero(missing))
