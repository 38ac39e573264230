"""Short ways to read something and to say what came of it."""

import io

from wstui.readers.files import read_stream
from wstui.readers.options import ReadOptions
from wstui.util.progress import finish


def read(data, **options):
    data = data.encode() if isinstance(data, str) else data
    return finish(read_stream(io.BytesIO(data), ReadOptions(**options)))


def spelled(trace, pages=None):
    return " ".join(trace.labels[page] for page in (trace.references if pages is None else pages))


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
