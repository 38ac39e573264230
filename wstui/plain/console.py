"""The input and output of --plain: ordinary lines, with nothing redrawn.

    with conversation(ascii=False) as console:
        console.say("Here T is 4.")
        reply = console.ask("Command")

Typing quit, or reaching the end of the input, leaves the `with` block.
"""

import io
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.line import plain_text, wrap
from wstui.render.speech import spoken
from wstui.state.cache import ResultCache
from wstui.util.errors import InputError
from wstui.util.text import printable, sentence

_LEAST_WIDTH = 20
_SECONDS_BEFORE_PROGRESS = 1.0
# Long enough for a screen reader to finish saying the last report.
_SECONDS_BETWEEN_REPORTS = 5.0


class EndedError(Exception):
    """The user has quit, or there is no more input."""


class Console:
    """A paragraph is one line, except on a terminal, which would break it in mid-word."""

    def __init__(self, reader: TextIO, writer: TextIO, ascii: bool = False) -> None:
        self._reader = reader
        self._writer = writer
        self._ascii = ascii
        self._at_prompt = False
        # Called when a line has been typed, before it is acted on.
        self.on_answer: Callable[[], None] = lambda: None

    def say(self, *paragraphs: str) -> None:
        """Print words that were written for the screen, with their symbols read out."""
        self.quote(map(spoken, paragraphs))

    def quote(self, paragraphs: Iterable[str]) -> None:
        """Print words as they stand, since a page may be called T."""
        for paragraph in filter(None, paragraphs):
            # Only now, since a symbol must be read out before it loses its shape.
            with ascii_only(self._ascii):
                text = ascii_text(printable(paragraph))
            if self._writer.isatty():
                width = max(_LEAST_WIDTH, shutil.get_terminal_size().columns - 1)
                text = plain_text(wrap(width, text))
            self._writer.write(text + "\n")

    def refuse(self, error: InputError) -> None:
        self.say(sentence(str(error)))

    def ask(self, prompt: str) -> str:
        """The line that the user types. Raises EndedError on quit, or at the end of the input."""
        self._at_prompt = True
        try:
            self._writer.write(f"{prompt}: ")
            self._writer.flush()
            line = self._reader.readline()
        finally:
            self._at_prompt = False
        # A terminal ends the prompt's line as it echoes the reply.
        echoed = line and self._reader.isatty() and self._writer.isatty()
        if not echoed:
            self._writer.write("\n")
        if not line or line.strip().lower() in ("quit", "exit"):
            raise EndedError
        self.on_answer()
        return line.strip()

    @contextmanager
    def long_work(self, cache: ResultCache) -> Iterator[None]:
        """Report the progress of the cache's work, and let ctrl+c abandon the block.

        The work stops at its next report, where it leaves nothing half done. A second ctrl+c stops
        it at once, in case it never reports.
        """
        next_report = time.monotonic() + _SECONDS_BEFORE_PROGRESS
        stopping = False

        def on_interrupt() -> None:
            nonlocal stopping
            if stopping or self._at_prompt:
                raise KeyboardInterrupt
            stopping = True

        def on_progress(label: str, done: float) -> None:
            nonlocal next_report
            if stopping:
                raise KeyboardInterrupt
            if time.monotonic() >= next_report:
                next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
                self._report_progress(label, done)

        outer = cache.on_progress
        cache.on_progress = on_progress
        try:
            with _handling_ctrl_c(on_interrupt):
                yield
        except KeyboardInterrupt:
            # The terminal has left ^C on this line.
            self._writer.write("\n")
            self.quote(["Stopped. Type another command, or quit."])
        finally:
            cache.on_progress = outer

    def _report_progress(self, label: str, done: float) -> None:
        """Only on a terminal, so that what a pipe receives does not depend on timing."""
        report = f"{spoken(label)}: {done:.0%} done. Press ctrl+c to stop."
        if self._writer.isatty():
            self.quote([report])
        elif sys.stderr.isatty():
            Console(self._reader, sys.stderr, self._ascii).quote([report])


@contextmanager
def _handling_ctrl_c(handler: Callable[[], None]) -> Iterator[None]:
    # Python lets only the main thread handle signals.
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, lambda *_: handler())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def conversation(ascii: bool) -> Iterator[Console]:
    """A Console on standard input and output."""
    reader = sys.stdin if sys.stdin and not sys.stdin.closed else io.StringIO()
    if isinstance(reader, io.TextIOWrapper):
        with suppress(io.UnsupportedOperation):
            reader.reconfigure(errors="replace")
    with suppress(EndedError):
        yield Console(reader, sys.stdout, ascii)
