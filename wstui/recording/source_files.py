"""Reads the source files that a recording keeps."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from wstui.model.program import SourceFile
from wstui.readers.chunks import decode_text
from wstui.readers.stored_program import shown_line

# The bytes of source that one recording keeps, for all its files together.
_MOST_SOURCE = 2_000_000
# Files that were copied together are not quite the same age.
_LEEWAY_SECONDS = 1


def read_sources(paths: Sequence[Path], program: Path) -> tuple[SourceFile, ...]:
    """A file that has moved is looked for beside the program."""
    room = _MOST_SOURCE
    files = []
    for path, name in zip(paths, short_names(paths), strict=True):
        files.append(SourceFile(name))
        for place in (path, program.parent / path.name):
            with suppress(OSError, ValueError):
                if place.is_file() and place.stat().st_size <= room:
                    data = place.read_bytes()
                    room -= len(data)
                    is_newer = place.stat().st_mtime > program.stat().st_mtime + _LEEWAY_SECONDS
                    files[-1] = SourceFile(name, source_lines(decode_text(data)), is_newer)
                    break
    return tuple(files)


def source_lines(text: str) -> tuple[str, ...]:
    # `splitlines` would also split at a form feed, which compilers do not count as a line.
    return tuple(map(shown_line, text.removesuffix("\n").split("\n"))) if text else ()


def short_names(paths: Sequence[Path]) -> list[str]:
    """A recording may be shared, so it names a folder only to tell two files apart."""
    uses = Counter(path.name for path in paths)
    return [path.name if uses[path.name] == 1 else "/".join(path.parts[-2:]) for path in paths]
