"""The keys, the help and the background sampling of `wstui watch`.

    screen = WatchScreen(sampler, log, ascii=False)
    with screen.sampling():
        terminal.run(screen.session)

It is an overlay that covers the whole view, on a session that has only this screen's keys.
"""

import os
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from wstui.recording.live.history import History, memory_size
from wstui.recording.live.sampler import LONGEST_WINDOW, SHORTEST_WINDOW, Ended, Event, Sampler
from wstui.render.line import Line, wrap
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.commands import Command, key_name
from wstui.ui.dialogs.help import TextPage, definitions
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Keymap, Session
from wstui.ui.watch.picture import mapping_lines, picture
from wstui.util.errors import InputError
from wstui.util.text import sentence

# Drawing more often would take the processor from the program that is being measured.
_SECONDS_BETWEEN_FRAMES = 0.25
_OUTPUT_BYTES_SHOWN = 16_000
_LONGEST_LINE = 100

_ABOUT = (
    "This screen measures a program while it runs. wstui clears the use bit of every page, waits "
    "for one window, and counts the pages whose bits the processor has set again."
)
_TERMS = {
    "page": f"The unit in which memory is counted. On this machine it is {memory_size(1)}.",
    "T": "The window: how far back a use of a page still counts.",
    "CPU time": "The time for which the process has really run, all its threads added together. "
    "It is the paper's virtual time. With --wall-time, T is ordinary time instead.",
    "w": "The size of the working set: the pages that were used in the last window.",
    "resident": "The pages that the process holds in memory, whether it uses them or not.",
    "s(T)": "The mean of w, for windows of several lengths. Where the curve is flat, a longer "
    "window finds no more pages, so that much memory is enough. The upright line marks your T.",
    "sweep": "One window that is read at several lengths, up to 8 times T. Sweeps give s(T). "
    "There are no samples during the long end of one, which leaves a gap in the line of w.",
    "mapping": "A part of the process's memory: a file such as a library, the [heap], the [stack], "
    "or an [anonymous] block with its address. Large arrays are usually anonymous. In a bar, █ is "
    "in the working set and ░ is only resident. A library's count can be too high, because other "
    "processes use the same pages.",
    "needs": "The mean and the largest w so far. They depend on T.",
    "holds": "The largest resident size since the process started.",
    "IDLE": "The process is waiting, and runs for less than 1% of the time. If you gave "
    "--pid a script that waits for another program, give it that program instead.",
    "ENDED": "The process has exited, or a limit was reached. The last numbers stay on show.",
    "huge page": "A page that stands for hundreds of ordinary ones. One use makes them all count.",
    "use bit": "A bit that the processor sets when a page is used. Linux reads the same bits to "
    "choose pages to evict, so if memory is short, a watched process may lose pages that it needs.",
}


class WatchScreen(Overlay):
    """`log` is the file that holds the output of a command that wstui started, if there is one."""

    def __init__(self, sampler: Sampler, log: Path | None, ascii: bool) -> None:
        keymap = Keymap(lambda session: self._commands())
        super().__init__(Session(Scene(), ResultCache(), ascii=ascii, keymap=keymap))
        self.session.push(self)
        self.history = History()
        self._sampler = sampler
        self._log = log
        # The sampling thread adds to this, and only the screen's thread touches the history.
        self._new_events: deque[Event] = deque()
        self._failure: Exception | None = None

    # Sampling

    @contextmanager
    def sampling(self) -> Iterator[None]:
        """Sample in the background while the block runs. Raises what made the sampling fail."""
        finished = threading.Event()
        self._sampler.is_cancelled = lambda: finished.is_set() or self.session.closed
        threads = [
            threading.Thread(target=self._sample, daemon=True),
            threading.Thread(target=self._ask_for_frames, args=[finished], daemon=True),
        ]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            finished.set()
            for thread in threads:
                thread.join()
        self.update()
        if self._failure:
            raise self._failure

    def _sample(self) -> None:
        try:
            for event in self._sampler.events():
                self._new_events.append(event)
        except Exception as error:
            self._failure = error
            self._new_events.append(Ended(sentence(str(error))))
        finally:
            # Not left until the screen closes, which it may never do if the terminal has gone.
            self._sampler.target.close()

    def _ask_for_frames(self, finished: threading.Event) -> None:
        while not finished.wait(_SECONDS_BETWEEN_FRAMES):
            if self._new_events:
                self.session.wake()

    def update(self) -> None:
        while self._new_events:
            self.history.add(self._new_events.popleft())

    # Drawing

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        window = self._sampler.window
        title = Line(("watch", STRONG))
        if self.history.current:
            latest = self.history.current.latest
            title.add(f"  {latest.name} (process {latest.pid})")
        # All but the top line and the footer.
        sheet = picture(self.history, window, width, height - 2)
        return replace(chrome, title=title, aside=Line(f"T = {window}"), sheet=sheet)

    # Keys

    def _commands(self) -> list[Command]:
        commands = []
        if not self.history.ending:
            commands += [
                Command(("+", "="), "double the window T", partial(self._scale, 2), "window"),
                Command(("-", "_"), "halve the window T", partial(self._scale, 0.5), "window"),
            ]
        if self.history.current:
            commands.append(Command(("m",), "list every mapping", self._show_mappings, "mappings"))
        if self._log:
            show = partial(self._show_output, self._log)
            commands.append(Command(("o",), "show what the command has printed", show, "output"))
        commands.append(Command(("?",), "help", self._show_help, "help"))
        if self.session.suspend:
            commands.append(
                Command(("ctrl+z",), "suspend, until you type fg", self.session.suspend)
            )
        effect = "end the command" if self._log else "leave the process running"
        return [
            *commands,
            Command(("q", "ctrl+c"), f"quit, and {effect}", self.session.close, "quit"),
        ]

    def _scale(self, factor: float) -> None:
        window = self._sampler.window
        seconds = window.seconds * factor
        if not SHORTEST_WINDOW <= seconds <= LONGEST_WINDOW:
            raise InputError("the window must be from 1 ms to 1,000 s")
        self._sampler.window = window._replace(seconds=seconds)

    def _show_mappings(self) -> None:
        def page(width: int) -> list[Line]:
            summary = self.history.current
            assert summary is not None
            sample = summary.last_whole or summary.latest
            return mapping_lines(sample.mappings, min(width, _LONGEST_LINE), paths=True)

        self.session.push(TextPage(self.session, "Mappings, in pages", page))

    def _show_output(self, log: Path) -> None:
        def page(width: int) -> list[Line]:
            rows = _end_of(log).expandtabs().splitlines() or ["It has printed nothing so far."]
            return [Line(row).cropped(width) for row in rows]

        output = TextPage(self.session, f"The end of {log}", page)
        output.scroll(_OUTPUT_BYTES_SHOWN)
        self.session.push(output)

    def _show_help(self) -> None:
        keys = {key_name(command.keys[0]): command.help for command in self._commands()}

        def page(width: int) -> list[Line]:
            width = min(width, _LONGEST_LINE)
            return [
                *wrap(width, _ABOUT),
                Line(),
                Line(("Keys", STRONG)),
                *definitions(keys, width),
                Line(),
                Line(("What is on the screen", STRONG)),
                *definitions(_TERMS, width),
            ]

        self.session.push(TextPage(self.session, "Help: watching a process", page))


def _end_of(log: Path) -> str:
    # Reading a pipe or a terminal would wait for input.
    if log.is_file():
        with suppress(OSError), log.open("rb") as file:
            size = file.seek(0, os.SEEK_END)
            file.seek(max(0, size - _OUTPUT_BYTES_SHOWN))
            return file.read(_OUTPUT_BYTES_SHOWN).decode("utf-8", "replace")
    return "This file cannot be read back."
