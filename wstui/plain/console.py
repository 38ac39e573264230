"""Lines out and lines in. Nothing is redrawn, and the end of the input ends the conversation."""

import io
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.line import plain_text, wrap
from wstui.render.speech import spoken
from wstui.util.errors import InputError
from wstui.util.text import printable, sentence


class EndedError(Exception):
    """The user has quit, or there is no more input."""


class Console:
    """A paragraph is one line, except on a terminal, which would break it in mid-word."""

    def __init__(self, reader: TextIO, writer: TextIO, ascii: bool = False) -> None:
        self._reader = reader
        self._writer = writer
        self._ascii = ascii

    def say(self, *paragraphs: str) -> None:
        """Words that were written for the screen, with their symbols read out."""
        self.quote(map(spoken, paragraphs))

    def quote(self, paragraphs: Iterable[str]) -> None:
        """Words as they stand, since a page may be called T."""
        for paragraph in filter(None, paragraphs):
            # Only now, since a symbol must be read out before it loses its shape.
            with ascii_only(self._ascii):
                text = ascii_text(printable(paragraph))
            if self._writer.isatty():
                text = plain_text(wrap(max(20, shutil.get_terminal_size().columns - 1), text))
            self._writer.write(text + "\n")

    def refuse(self, error: InputError) -> None:
        self.say(sentence(str(error)))

    def ask(self, prompt: str) -> str:
        """A terminal ends the prompt's line as it echoes the reply. Otherwise that is done here."""
        self._writer.write(f"{prompt}: ")
        self._writer.flush()
        line = self._reader.readline()
        if not (line and self._reader.isatty() and self._writer.isatty()):
            self._writer.write("\n")
        if not line or line.strip().lower() in ("quit", "exit"):
            raise EndedError
        return line.strip()


@contextmanager
def conversation(ascii: bool) -> Iterator[Console]:
    reader = sys.stdin if sys.stdin and not sys.stdin.closed else io.StringIO()
    if isinstance(reader, io.TextIOWrapper):
        with suppress(io.UnsupportedOperation):
            reader.reconfigure(errors="replace")
    with suppress(EndedError):
        yield Console(reader, sys.stdout, ascii)
