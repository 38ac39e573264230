"""ReadResult whatever some text names: a file, standard input, a bundled trace, or itself."""

import sys
from collections.abc import Sequence
from pathlib import Path

from wstui.readers.bundled import read_bundled
from wstui.readers.options import ReadOptions
from wstui.readers.result import ReadResult
from wstui.readers.sources import classify
from wstui.readers.typed import read_text
from wstui.util.errors import InputError
from wstui.util.progress import Work


def read_named(text: str, options: ReadOptions, commands: Sequence[str] = ()) -> Work[ReadResult]:
    kind = classify(text, commands)
    if kind == "text":
        return read_text(text, options)
    if kind == "bundled":
        return (yield from read_bundled(text, options))
    from wstui.readers.files import read_file, read_stream

    if kind == "file":
        return (yield from read_file(Path(text), options))
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return (yield from read_stream(sys.stdin.buffer, options))
