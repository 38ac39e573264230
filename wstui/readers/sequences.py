"""Reads pages that a Python program already holds: a list, a numpy array or any iterable.

Each item is one page, so nothing is guessed, and a write is spelled "2:w".
Call it through `load.read_pages`.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import islice
from numbers import Integral, Real

import numpy as np

from wstui.readers.batch import Batch, Keys
from wstui.readers.builder import Builder
from wstui.readers.history import history_from_flags
from wstui.readers.notices import about_capitals
from wstui.readers.options import BASES, ReadOptions
from wstui.readers.result import ReadResult, summarise
from wstui.readers.vocabulary import FIRST_NAME, Vocabulary, check_address
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import printable

_BLOCK = 1 << 16
_WRITE_MARKS = (":w", ":W")
_READ_MARKS = (":r", ":R")
# Above this, a float no longer tells neighbouring whole numbers apart.
_LARGEST_EXACT_FLOAT = 1 << 53


def read_sequence(pages: Iterable[object], options: ReadOptions) -> Work[ReadResult]:
    _check_source(pages)
    _check_options(options)
    builder = Builder(options, Vocabulary(), options.stated_page_size)
    base = options.base or 10
    converter = _Converter(builder, base)
    end = options.skip + options.limit if options.limit else None
    for block in _blocks(pages, end):
        builder.add(converter.batch(block))
        yield 0.0
    notices = about_capitals(builder.vocabulary)
    trace = yield from builder.build(history_from_flags(builder, base, notices))
    return ReadResult(trace, "pages", summarise(trace, options), tuple(notices))


def _check_source(pages: object) -> None:
    kind = type(pages).__name__
    if isinstance(pages, Set | Mapping):
        raise InputError(f"A {kind} is not a reference string. Give the pages in order, as a list.")
    if isinstance(pages, str | bytes | bytearray) or not isinstance(pages, Iterable):
        raise InputError(f"The pages must be a list or an array, not {kind}.")
    dimensions = getattr(pages, "ndim", 1)
    if dimensions != 1:
        raise InputError(
            f"An array of pages must have one dimension, and this has {dimensions}. "
            "Choose one row or column of it."
        )


def _check_options(options: ReadOptions) -> None:
    unusable = list(options.column_flags)
    if options.lines:
        unusable.append("--lines")
    if options.input_format not in (None, "pages", "names", *BASES):
        unusable.append(f"--input-format {options.input_format}")
    if unusable:
        raise InputError(f"{unusable[0]} cannot apply: this is a list of pages, not a file.")


def _blocks(pages: Iterable[object], end: int | None) -> Iterator[list[object]]:
    """The items before `end`, a few at a time, so that an endless iterator meets the limits."""
    if isinstance(pages, np.ndarray):
        wanted = pages[:end]
        for start in range(0, len(wanted), _BLOCK):
            yield wanted[start : start + _BLOCK].tolist()
        return
    items = iter(pages)
    taken = 0
    while block := list(islice(items, _BLOCK if end is None else min(_BLOCK, end - taken))):
        taken += len(block)
        yield block


class _Converter:
    """Turns items into the keys that a Builder takes."""

    def __init__(self, builder: Builder, base: int) -> None:
        self._base = base
        self._builder = builder
        self._vocabulary = builder.vocabulary

    def batch(self, block: list[object]) -> Batch:
        writes = [isinstance(item, str) and item[-2:] in _WRITE_MARKS for item in block]
        return Batch(self._keys(block), writes=np.array(writes, np.bool_))

    def _keys(self, block: list[object]) -> Keys:
        if set(map(type, block)) == {int}:
            numbers = np.array(block)
            if numbers.dtype.kind in "iu" and numbers.min() >= 0 and numbers.max() < FIRST_NAME:
                return numbers.astype(np.uint64)
        known: dict[str, int] = {}
        keys = []
        for index, item in enumerate(block, self._builder.met):
            try:
                if not isinstance(item, str):
                    keys.append(self._key_of_number(_whole_number(item)))
                    continue
                if item not in known:
                    known[item] = self._key_of_word(_without_mark(item).strip())
                keys.append(known[item])
            except InputError as error:
                raise InputError(f"At index {index:,}: {error}") from None
        return np.array(keys, np.uint64)

    def _key_of_number(self, number: int) -> int:
        if self._builder.page_size:
            return check_address(number, str(number))
        return self._vocabulary.number(number)

    def _key_of_word(self, word: str) -> int:
        number = self._vocabulary.read_number(word, self._base)
        if self._builder.page_size:
            return check_address(number, word)
        if number is not None:
            return self._vocabulary.number(number)
        if not word:
            raise InputError("An empty string is not a page.")
        return self._vocabulary.name(printable(word))


def _without_mark(word: str) -> str:
    return word[:-2] if word.endswith(_WRITE_MARKS + _READ_MARKS) else word


def _whole_number(item: object) -> int:
    """Floats are allowed if they are whole, since that is what numpy.loadtxt gives."""
    if isinstance(item, Integral) and not isinstance(item, bool):
        number = int(item)
    elif isinstance(item, Real) and not isinstance(item, bool) and _is_exact(float(item)):
        number = int(float(item))
    else:
        raise InputError(f"{item!r:.60} is not a page: a page is a whole number or a name.")
    if number < 0:
        raise InputError(f"{number} is negative, and pages are numbered from 0.")
    return number


def _is_exact(number: float) -> bool:
    return number.is_integer() and abs(number) <= _LARGEST_EXACT_FLOAT
