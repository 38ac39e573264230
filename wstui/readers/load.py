"""The ways in: each function here reads one kind of source and gives a `ReadResult`.

    read_text("7 0 1 2 0").trace
    read_pages([7, 0, 1, 2, 0]).trace
    finish(read_named("run.csv", ReadOptions(column="address"))).trace

`read_named` takes whatever a user may give as SOURCE. Each reader is imported only when its
input is met, because most starts show a bundled string, which needs none of them.
"""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import numpy as np

from wstui.model.trace import Locality, Residence, Trace
from wstui.readers.bundled import bundled_folder, examples
from wstui.readers.options import BASES, DEFAULTS, TYPED_FORMATS, ReadOptions
from wstui.readers.result import ReadResult, summarise
from wstui.readers.sources import classify
from wstui.util.errors import InputError
from wstui.util.progress import Work, finish
from wstui.util.text import quoted


def read_named(text: str, options: ReadOptions, commands: Sequence[str] = ()) -> Work[ReadResult]:
    """A file, `-` for standard input, a bundled name, or the references themselves."""
    kind = classify(text, commands)
    if kind == "text":
        return _with_missing_file_notice(text, read_text(text, options))
    if kind == "bundled":
        return (yield from read_bundled(text, options))
    from wstui.readers.files import read_file, read_stream

    if kind == "file":
        return (yield from read_file(Path(text), options))
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return (yield from read_stream(sys.stdin.buffer, options))


def _with_missing_file_notice(text: str, result: ReadResult) -> ReadResult:
    """A mistyped name such as `access_log` is also a string of one reference."""
    if len(result.trace) > 1 or not text.isidentifier() or len(text) == 1:
        return result
    notice = f"There is no file {quoted(text)}, so that word was read as a page."
    return result._replace(notices=(*result.notices, notice))


def read_text(text: str, options: ReadOptions = DEFAULTS) -> ReadResult:
    """Typed or pasted text. Several lines may be a trace file, so they are read as one."""
    from wstui.readers.syntax import is_saved_trace
    from wstui.readers.typed.latex import without_latex
    from wstui.readers.typed.reader import TypedReader

    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    is_saved = is_saved_trace(text)
    if not is_saved:
        text = without_latex(text)
    several_lines = "\n" in text.strip() and not is_saved
    names_a_file_format = options.input_format not in (None, *TYPED_FORMATS, *BASES)
    if several_lines or options.lines or names_a_file_format:
        from wstui.readers.files import read_stream

        return finish(read_stream(BytesIO(text.encode(errors="replace")), options))
    reader = TypedReader(options)
    reader.feed_text(text)
    return finish(reader.result())


def read_pages(pages: Iterable[object], options: ReadOptions = DEFAULTS) -> ReadResult:
    """A list, an array or any other iterable of pages, each a whole number or a name."""
    from wstui.readers.sequences import read_sequence

    return finish(read_sequence(pages, options))


def read_bundled(name: str, options: ReadOptions = DEFAULTS) -> Work[ReadResult]:
    """One of the strings and traces that come with wstui."""
    example = next((example for example in examples() if example.name == name), None)
    if example is None:
        raise InputError(f"No bundled trace is called {quoted(name)}.")
    # The fields are compared, since `options` may be of a subclass.
    has_flags = vars(options) != vars(DEFAULTS)
    typed = bundled_folder("traces") / f"{name}.txt"
    if typed.exists():
        text = typed.read_text(encoding="utf-8")
        plain = None if has_flags else read_plain(text)
        result = plain or read_text(text, options)
    else:
        from wstui.readers.files import read_file

        sized = replace(options, page_size=options.page_size or example.page_size)
        result = yield from read_file(typed.with_suffix(".trace.xz"), sized)
    # The note describes the trace as it comes, and may not hold for part of it or other pages.
    note = "" if has_flags else example.note
    trace = replace(result.trace, title=example.title, window=example.window, note=note)
    return result._replace(trace=trace)


def read_plain(text: str) -> ReadResult | None:
    """A bundled string of page numbers, with a new label on every line or on none. Else None.

    It gives what `read_text` would, and spares the app's start from importing that reader.
    """
    _version, *lines = text.splitlines()
    labels = [line.rpartition(":")[0] for line in lines]
    rows = [line.rpartition(":")[2].split() for line in lines]
    words = [word for row in rows for word in row]
    has_localities = all(labels) and len(set(labels)) == len(labels) > 1
    if not all(map(str.isdecimal, words)) or (any(labels) and not has_localities):
        return None
    pages = sorted(set(words), key=int)
    number_of = {page: number for number, page in enumerate(pages)}
    path: list[Residence] = []
    if has_localities:
        for label, row in zip(labels, rows, strict=True):
            before = path[-1].last if path else 0
            locality = Locality(label, frozenset(number_of[word] for word in row))
            path.append(Residence(locality, before + 1, before + len(row)))
    references = np.array([number_of[word] for word in words], np.int32)
    trace = Trace(references, tuple(pages), path=tuple(path))
    return ReadResult(trace, "pages", summarise(trace, DEFAULTS))
