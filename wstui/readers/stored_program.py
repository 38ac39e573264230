"""The first line of a recording in format 2, which describes the program in JSON.

`program_line` writes it. `ProgramLine` takes it off the front of a file, and checks every value,
since a file may come from anyone. docs/traces.md describes the fields.
"""

import json
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any

from wstui.model.program import NO_LINE, ProgramMap, Region, SourceFile, SourceLine
from wstui.readers.options import LARGEST_PAGE_SIZE
from wstui.readers.syntax import at_line, version_line
from wstui.util.text import printable

# The bytes that the line may take.
LONGEST_PROGRAM = 30_000_000
LAST_ADDRESS = (1 << 64) - 1
_VERSION = version_line("recording", 2).encode()
_LONGEST_NAME = 200
_LONGEST_SOURCE_LINE = 500


def program_line(program: ProgramMap) -> bytes:
    fields = {
        "page_size": program.page_size,
        "counts_fetches": program.counts_fetches,
        "regions": program.regions,
        "line_table": [(address, *line) for address, line in program.line_table],
        "files": program.files,
    }
    return _VERSION + b" " + json.dumps(fields, separators=(",", ":")).encode() + b"\n"


class ProgramLine:
    """After the first chunk has been taken from `removed_from`, `program` is known."""

    def __init__(self) -> None:
        self.program: ProgramMap | None = None

    def removed_from(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """The same lines, with only the version left on the first."""
        first = next(chunks, b"")
        if first.startswith(_VERSION + b" {"):
            line = bytearray()
            for chunk in chain([first], chunks):
                part, line_end, rest = chunk.partition(b"\n")
                line += part
                if line_end or len(line) > LONGEST_PROGRAM:
                    break
            self.program = _parsed(line[len(_VERSION) :])
            first = _VERSION + b"\n" + rest
        if first:
            yield first
        yield from chunks


def _parsed(text: bytearray) -> ProgramMap:
    try:
        if len(text) > LONGEST_PROGRAM:
            raise ValueError("it is too long")
        return _program(json.loads(text))
    except KeyError as error:
        reason = f"it has no {error}"
    except (TypeError, RecursionError):
        reason = "a value is of the wrong kind"
    except json.JSONDecodeError:
        reason = "it is cut off, or is not JSON"
    except ValueError as error:
        reason = str(error)
    raise at_line(
        1,
        f"The description of the program is damaged: {reason}. "
        "To read the references alone, delete this line.",
    )


def _program(fields: Any) -> ProgramMap:
    files = tuple(
        SourceFile(_text(name, _LONGEST_NAME), tuple(map(shown_line, _list(lines))), _flag(newer))
        for name, lines, newer in _rows(fields["files"], 3)
    )
    line_table = tuple(
        (_whole(address, 0, LAST_ADDRESS), _source_line(file, number, len(files)))
        for address, file, number in _rows(fields["line_table"], 3)
    )
    if any(earlier[0] > later[0] for earlier, later in pairwise(line_table)):
        raise ValueError("its line table is out of order")
    regions = tuple(_region(*values) for values in _rows(fields["regions"], 4))
    if not regions or regions[0][1:] != (0, LAST_ADDRESS, False):
        raise ValueError("its first region is not the whole of memory")
    page_size = fields["page_size"]
    if page_size is not None:
        _whole(page_size, 1, LARGEST_PAGE_SIZE)
    return ProgramMap(regions, files, line_table, page_size, _flag(fields["counts_fetches"]))


def _region(name: Any, start: Any, size: Any, is_variable: Any) -> Region:
    _whole(start, 0, LAST_ADDRESS)
    _whole(size, 1, LAST_ADDRESS - start)
    return Region(_text(name, _LONGEST_NAME), start, size, _flag(is_variable))


def _source_line(file: Any, number: Any, files: int) -> SourceLine:
    _whole(file, 0, files - 1)
    return SourceLine(file, number) if _whole(number, 0, 1 << 32) else NO_LINE


def shown_line(line: object) -> str:
    """A line of source as it can be shown: with no tabs, and nothing that a terminal would obey."""
    if not isinstance(line, str):
        raise TypeError
    return _text(line[:_LONGEST_SOURCE_LINE].expandtabs(4).rstrip(), _LONGEST_SOURCE_LINE)


def _text(value: object, longest: int) -> str:
    if not isinstance(value, str):
        raise TypeError
    return printable(value[:longest])


def _whole(value: object, least: int, most: int) -> int:
    if type(value) is not int:
        raise TypeError
    if not least <= value <= most:
        raise ValueError("a number is out of range")
    return value


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise TypeError
    return value


def _rows(value: object, width: int) -> list[Any]:
    if any(len(_list(row)) != width for row in _list(value)):
        raise ValueError("a row has too few values or too many")
    return _list(value)


def _list(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise TypeError
    return value
