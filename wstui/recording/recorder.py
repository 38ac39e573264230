"""Records the references that Python code makes to arrays, on any system.

    memory = wstui.Recorder(page_size=512)
    a = memory.array("A", (128, 128), item_size=4)
    a[3][5] = a[3, 4] + 1
    trace = memory.trace()

The arrays lie one after another from address 0, and each starts on a new page.
"""

import linecache
import operator
import sys
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import prod
from os import PathLike
from pathlib import Path
from types import FrameType
from typing import Any, BinaryIO, ClassVar

import numpy as np

from wstui.model.program import UNKNOWN, ProgramMap, Region, SourceFile, SourceLine
from wstui.model.trace import Trace
from wstui.readers.batch import Batch
from wstui.readers.builder import Builder
from wstui.readers.options import DEFAULT_PAGE_SIZE, make_options
from wstui.readers.stored_program import LAST_ADDRESS, program_line
from wstui.readers.vocabulary import Vocabulary
from wstui.readers.writing import saving_trace
from wstui.recording.source_files import short_names, source_lines
from wstui.util.errors import InputError
from wstui.util.progress import finish

MOST_RECORDED = 20_000_000
_MOST_ITEMS = 50_000_000
_LARGEST_MEMORY = 1 << 62
_LONGEST_NAME = 40
_BLOCK = 1 << 16
# An event is an address, with one of these in two more bits. A mark's address stands for a line.
_READ, _WRITE, _MARK = range(3)
_PREFIXES = (b" L", b" S", b"I ")


class Recorder:
    """A memory of pages, which notes every read and write of its arrays."""

    # `wstui record` sets this, to learn of the recorders that a program makes.
    _on_new: ClassVar[Callable[["Recorder"], None] | None] = None

    def __init__(self, page_size: int | str = DEFAULT_PAGE_SIZE) -> None:
        """`page_size` is a number of bytes, or text such as "4K"."""
        self._options = make_options(page_size=page_size)
        self.page_size = self._options.page_size or DEFAULT_PAGE_SIZE
        self._variables: list[Region] = []
        self._next_address = 0
        self._events = array("Q")
        self._references = 0
        self._limit = MOST_RECORDED
        # Each file and line that has made a reference, with the address that stands for it.
        self._marks: dict[tuple[str, int], int] = {}
        self._running = ("", 0)
        self._sources: dict[str, tuple[str, ...]] = {}
        if Recorder._on_new:
            Recorder._on_new(self)

    def array(
        self, name: str, shape: int | Sequence[int], item_size: int = 4, fill: object = 0
    ) -> "Array":
        """A new array, stored row by row. Each item takes `item_size` bytes, and starts as `fill`.

        Making it records nothing.
        """
        if not (isinstance(name, str) and name.isprintable() and 0 < len(name) <= _LONGEST_NAME):
            raise InputError(f'an array needs a short name first, such as "A", not {name!r:.60}')
        if name == UNKNOWN or any(variable.name == name for variable in self._variables):
            raise InputError(f"the name {name} is taken. Give this array another")
        sizes = shape if isinstance(shape, tuple | list) and shape else [shape]
        lengths = tuple(_positive("each length in shape", size) for size in sizes)
        item_size = _positive("item_size", item_size)
        items = prod(lengths)
        if items > _MOST_ITEMS or self._next_address + items * item_size > _LARGEST_MEMORY:
            raise InputError(f"{name} is too large: an array may have {_MOST_ITEMS:,} items")
        variable = Region(name, self._next_address, items * item_size, True)
        self._variables.append(variable)
        self._next_address += -(-variable.size // self.page_size) * self.page_size
        return Array(self, variable, item_size, [fill] * items, 0, lengths)

    def trace(self) -> Trace:
        """The references so far."""
        builder = Builder(self._options, Vocabulary(in_hex=True, numbers_only=True), self.page_size)
        builder.attribute_to(self._program())
        for start in range(0, len(self._events), _BLOCK):
            events = np.frombuffer(self._events[start : start + _BLOCK], np.uint64)
            kinds = events & np.uint64(3)
            builder.add(Batch(events >> np.uint64(2), kinds == _MARK, kinds == _WRITE))
        trace = finish(builder.build())
        return replace(trace, instructions=np.zeros(len(trace), np.bool_))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the references so far, with their source, to a file that any command can open."""
        with saving_trace(Path(path), overwrite=True) as out:
            self._write(out)

    def _write(self, out: BinaryIO) -> None:
        out.write(program_line(self._program()))
        for start in range(0, len(self._events), _BLOCK):
            events = self._events[start : start + _BLOCK]
            out.write(b"".join([b"%b %08x,1\n" % (_PREFIXES[e & 3], e >> 2) for e in events]))

    def _program(self) -> ProgramMap:
        if not self._references:
            raise InputError("nothing has been recorded: no item of an array was read or written")
        paths = list(self._sources)
        names = short_names([Path(path) for path in paths])
        return ProgramMap(
            regions=(Region("", 0, LAST_ADDRESS, False), *self._variables),
            files=tuple(map(SourceFile, names, self._sources.values())),
            line_table=tuple(
                (address, SourceLine(paths.index(path), number))
                for (path, number), address in self._marks.items()
            ),
            page_size=self.page_size,
            counts_fetches=False,
        )

    def _note(self, address: int, kind: int) -> None:
        if self._references == self._limit:
            self._at_limit()
        frame = sys._getframe(2)
        while frame.f_globals is globals() and frame.f_back:
            frame = frame.f_back
        running = (frame.f_code.co_filename, frame.f_lineno or 1)
        if running != self._running:
            self._mark(running, frame)
        self._events.append(address << 2 | kind)
        self._references += 1

    def _at_limit(self) -> None:
        raise InputError(
            f"a Recorder holds {self._limit:,} references. Give the program less to do"
        )

    def _mark(self, running: tuple[str, int], frame: FrameType) -> None:
        path = running[0]
        if path not in self._sources:
            linecache.checkcache(path)
            self._sources[path] = source_lines("".join(linecache.getlines(path, frame.f_globals)))
        self._events.append(self._marks.setdefault(running, len(self._marks)) << 2 | _MARK)
        self._running = running


def _positive(what: str, value: Any) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < 1:
        raise InputError(f"{what} must be a whole number, 1 or more, not {value!r:.60}")
    return operator.index(value)


class Array:
    """An array in a Recorder, or one row of it. Choosing a row is not a reference."""

    __slots__ = ("_first", "_item_size", "_recorder", "_values", "_variable", "shape")

    def __init__(
        self,
        recorder: Recorder,
        variable: Region,
        item_size: int,
        values: list[Any],
        first: int,
        shape: tuple[int, ...],
    ) -> None:
        self._recorder = recorder
        self._variable = variable
        self._item_size = item_size
        # All the items of the whole array, and where this part of it starts among them.
        self._values = values
        self._first = first
        self.shape = shape

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<array {self._variable.name} of shape {self.shape}>"

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            return [self[index] for index in range(len(self))[key]]
        place, shape = self._locate(key)
        if shape:
            values = self._values
            return Array(self._recorder, self._variable, self._item_size, values, place, shape)
        self._recorder._note(self._variable.start + place * self._item_size, _READ)
        return self._values[place]

    def __setitem__(self, key: Any, value: Any) -> None:
        if isinstance(key, slice):
            indices = range(len(self))[key]
            values = list(value)
            if len(values) != len(indices):
                raise ValueError(f"{len(values)} values cannot fill {len(indices)} places")
            for index, each in zip(indices, values, strict=True):
                self[index] = each
            return
        place, shape = self._locate(key)
        if shape:
            # Copying would make `a[i], a[j] = a[j], a[i]` lose a row without a word.
            raise TypeError(f"this is a whole row of {self._variable.name}. Assign to its items")
        self._recorder._note(self._variable.start + place * self._item_size, _WRITE)
        self._values[place] = value

    def tolist(self) -> list[Any]:
        """The values as nested lists. Looking at them in this way records nothing."""
        if len(self.shape) > 1:
            return [row.tolist() for row in self]
        return self._values[self._first : self._first + len(self)]

    def _locate(self, key: Any) -> tuple[int, tuple[int, ...]]:
        """Where the chosen part starts among the values, and its shape, which an item lacks."""
        indices = key if isinstance(key, tuple) else (key,)
        if len(indices) > len(self.shape):
            raise IndexError(f"too many indices for {self._variable.name}")
        offset = 0
        for given, length in zip(indices, self.shape, strict=False):
            index = operator.index(given)
            if not -length <= index < length:
                name = self._variable.name
                raise IndexError(
                    f"index {index} is outside {name}, which goes from 0 to {length - 1}"
                )
            offset = offset * length + index % length
        shape = self.shape[len(indices) :]
        return self._first + offset * prod(shape), shape
