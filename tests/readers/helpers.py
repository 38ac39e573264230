"""Short ways to read something and to say what came of it."""

import argparse
import io

from wstui.cli.source import add_reading_flags, read_options
from wstui.readers.files import read_stream
from wstui.readers.load import read_text
from wstui.readers.options import ReadOptions
from wstui.util.progress import finish


def read(data, **options):
    data = data.encode() if isinstance(data, str) else data
    return finish(read_stream(io.BytesIO(data), ReadOptions(**options)))


def spelled(trace, pages=None):
    return " ".join(trace.labels[page] for page in (trace.references if pages is None else pages))


def marked(trace):
    """Like `spelled`, with `:w` after each write."""
    writes = [False] * len(trace) if trace.writes is None else trace.writes
    pairs = zip(spelled(trace).split(" "), writes, strict=True)
    return " ".join(f"{page}:w" if is_write else page for page, is_write in pairs)


def options_from(flags):
    """The ReadOptions that a command would make of these flags."""
    parser = argparse.ArgumentParser()
    add_reading_flags(parser)
    return read_options(parser.parse_args(flags.split() if isinstance(flags, str) else flags))


def both_ways(text, flags=""):
    """The text read as a file and as typed text."""
    options = options_from(flags)
    return [finish(read_stream(io.BytesIO(text.encode()), options)), read_text(text, options)]


def check(text, flags, pages, notice=""):
    """There is a notice exactly when `notice` is given, and it has those words."""
    for result in both_ways(text, flags):
        said = " ".join(result.notices)
        assert marked(result.trace) == pages
        assert notice in said
        assert bool(notice) == bool(said), said


def stays(trace):
    return [
        (stay.locality.name, spelled(trace, sorted(stay.locality.pages)), stay.first, stay.last)
        for stay in trace.path
    ]


class Pipe(io.RawIOBase):
    """Gives `start`, then `body` for ever if there is one, and cannot seek."""

    def __init__(self, start, body=b"", most=1 << 16):
        self.waiting, self.body, self.most, self.given = start, body, most, 0

    def read(self, size=-1):
        if not self.waiting and self.body:
            self.waiting = self.body * (1 + self.most // len(self.body))
        size = min(size, self.most)
        data, self.waiting = self.waiting[:size], self.waiting[size:]
        self.given += len(data)
        return data
