"""LRU's stack distances, which give its faults in every size of memory at once.

A reference is at distance d if its page is d-th from the top of the LRU stack, so it faults in
fewer than d frames. If reference i last used its page at prev[i], then

    d = (i - prev[i]) - #{j < i : prev[j] > prev[i]}

since each such j uses a page for a second time between the two.
"""

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Pages, Trace
from wstui.policies.fast.repeats import (
    changes,
    not_alternating,
    without_alternation,
    without_repeats,
)
from wstui.policies.fast.request import Counts
from wstui.policies.fast.write_backs import Flags, WriteBackCounter
from wstui.util.progress import Work

# The table of tiles grows with the square of a chunk; below this size numpy's calls cost more.
_CHUNK_BITS = 13
_CHUNK = 1 << _CHUNK_BITS
_BLOCK = 1 << 18
_BIT = np.uint64(1) << np.arange(64, dtype=np.uint64)
_POSITIONS = np.arange(_CHUNK, dtype=np.int32)
_TILES = _POSITIONS >> 6
_OFFSETS = _POSITIONS & 63
_TILE_STARTS = _TILES.astype(np.int64) * 64
_UNDO_TILES = -1 - _TILES.astype(np.int64)


def lru_totals(trace: Trace, frames: Counts) -> Work[tuple[Counts, Counts]]:
    """The faults and the write-backs in each number of frames."""
    length = len(trace.history) + len(trace)
    stack = _Stack(len(trace.labels), length)
    for start in range(0, len(trace.history), _CHUNK):
        stack.distances(trace.history[start : start + _CHUNK], None)
        yield start / length

    if trace.writes is not None:
        stack.write_backs = WriteBackCounter(len(trace.labels), frames)
    # How many references are at each distance. Entry 0 counts first uses, which have none.
    counts = np.zeros(len(trace.labels) + 2, np.int64)
    one_frame = _OneFrame()
    for start in range(0, len(trace), _BLOCK):
        block = trace.references[start : start + _BLOCK]
        writes = None if trace.writes is None else trace.writes[start : start + _BLOCK]
        changing, writes = without_repeats(block, writes)
        one_frame.add(changing, writes)
        rest, writes = without_alternation(changing, writes)
        counts[1] += len(block) - len(changing)
        counts[2] += len(changing) - len(rest)
        for at in range(0, len(rest), _CHUNK):
            part = slice(at, at + _CHUNK)
            distances = stack.distances(rest[part], None if writes is None else writes[part])
            np.add.at(counts, distances, 1)
        yield (len(trace.history) + start + len(block)) / length

    faults = len(trace) - np.cumsum(counts[1:])[frames - 1]
    if stack.write_backs is None:
        return faults, np.zeros_like(faults)
    write_backs = stack.write_backs.finish(stack.depths())
    return faults, np.where(frames == 1, one_frame.write_backs, write_backs)


def lru_faults(trace: Trace, frames: int, faulted: Flags) -> Work[None]:
    """Set the flag of each reference that faults. The history's flags come first."""
    stack = _Stack(len(trace.labels), len(faulted))
    for first, string in ((0, trace.history), (len(trace.history), trace.references)):
        for start in range(0, len(string), _BLOCK):
            block = string[start : start + _BLOCK]
            flags = faulted[first + start :]
            places = changes(block)
            if frames == 1:
                flags[places] = True
            places = places[not_alternating(block.take(places))]
            for at in range(0, len(places), _CHUNK):
                part = places[at : at + _CHUNK]
                distances = stack.distances(block.take(part), None, in_order=True)
                flags[part] = (distances == 0) | (distances > frames)
            yield (first + start) / len(faulted)


class _OneFrame:
    """Counts the write-backs in one frame, where the alternations that are dropped do matter."""

    def __init__(self) -> None:
        self.write_backs = 0
        self._dirty_page: int | None = None

    def add(self, pages: Pages, writes: Flags | None) -> None:
        """The next references, which have no immediate repeats."""
        if writes is None:
            return
        if self._dirty_page == pages[0]:
            writes = np.concatenate(([True], writes[1:]))
        elif self._dirty_page is not None:
            self.write_backs += 1
        self.write_backs += int(np.count_nonzero(writes[:-1]))
        self._dirty_page = int(pages[-1]) if writes[-1] else None


class _Stack:
    """The LRU stack between chunks. Pages take ever higher places, and a bit marks each in use."""

    def __init__(self, pages: int, references: int) -> None:
        self.place = np.full(pages, -1, np.int64)
        self.taken = np.zeros(references // 64 + 1, np.uint64)
        self.top = 0
        self.write_backs: WriteBackCounter | None = None

    def distances(
        self, chunk: Pages, writes: Flags | None, in_order: bool = False
    ) -> NDArray[np.int32]:
        """The distance of each of the next references, in no particular order unless asked."""
        pages, positions = self._by_page(chunk)
        following, firsts = _link(pages, positions)
        reused = following >= 0
        depths = self._lift(chunk.take(firsts))
        self._push(chunk.compress(~reused))

        # Treat the stack as references made just before the chunk: depth d is at position -d.
        new = depths == 0
        deepest_first = _sorting(np.where(new, -len(self.place) - 1, -depths))
        sources = np.flatnonzero(reused)
        order = np.concatenate((firsts.take(deepest_first), following.take(sources)))
        previous = np.concatenate((-depths.take(deepest_first), sources), dtype=np.int32)
        distances: NDArray[np.int32] = order - previous - _later_but_less(order)
        distances[: np.count_nonzero(new)] = 0

        if not (in_order or self.write_backs):
            return distances
        in_time = np.empty(len(chunk), np.int32)
        in_time[order.astype(np.intp)] = distances
        if self.write_backs and writes is not None:
            self.write_backs.add_by_page(pages, writes.take(positions), in_time.take(positions))
        return in_time

    def depths(self) -> Counts:
        """How deep each page lies now, counting from 1."""
        depths = np.empty(len(self.place), np.int64)
        depths[np.argsort(-self.place)] = np.arange(1, len(self.place) + 1)
        return depths

    def _by_page(self, chunk: Pages) -> tuple[Pages, NDArray[np.intp]]:
        """The chunk sorted by page and then by time, and where each of those references was."""
        # numpy has a radix sort only for 16 bits, so larger pages take a second pass.
        positions = chunk.astype(np.uint16).argsort(kind="stable")
        if len(self.place) > 1 << 16:
            high_bits = (chunk.take(positions) >> 16).astype(np.uint16)
            positions = positions.take(high_bits.argsort(kind="stable"))
        return chunk.take(positions), positions

    def _lift(self, pages: Pages) -> NDArray[np.int64]:
        """Take the pages out of the stack. Returns how deep they lay, or 0 if they were not in."""
        places = self.place.take(pages)
        known = np.flatnonzero(places >= 0)
        depths = np.zeros(len(pages), np.int64)
        if len(known):
            words = places.take(known) >> 6
            bits = _BIT.take(places.take(known) & 63)
            lowest = words.min()
            upto = np.bitwise_count(self.taken[lowest : self.top // 64 + 1]).cumsum(dtype=np.int32)
            within = np.bitwise_count(self.taken.take(words) & ~(bits - np.uint64(1)))
            depths[known] = upto[-1] - upto.take(words - lowest) + within
            np.subtract.at(self.taken, words, bits)
        return depths

    def _push(self, pages: Pages) -> None:
        places = np.arange(self.top, self.top + len(pages))
        self.place[pages] = places
        np.add.at(self.taken, places >> 6, _BIT.take(places & 63))
        self.top += len(pages)


def _link(pages: Pages, positions: NDArray[np.intp]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Each reference's next use in its chunk or -1, and where each page is first used."""
    starts = np.concatenate(([0], np.flatnonzero(pages[1:] != pages[:-1]) + 1))
    following = np.empty(len(pages), np.int32)
    following[positions[:-1]] = positions[1:]
    following[positions.take(starts - 1)] = -1
    return following, positions.take(starts).astype(np.int32)


def _sorting(values: NDArray[np.int64]) -> NDArray[np.int64]:
    """As argsort, for at most a chunk of values, in half the time."""
    return np.sort(values << _CHUNK_BITS | _POSITIONS[: len(values)]) & _CHUNK - 1


def _later_but_less(order: NDArray[np.int32]) -> NDArray[np.int32]:
    """For each entry of a permutation, how many later entries are less.

    Indices and values are cut into tiles of 64. A pair of entries shares an index tile, or only a
    value tile, or neither, and each kind is counted apart.
    """
    size = -(-len(order) // 64) * 64
    values = np.concatenate((order, _POSITIONS[len(order) : size]))
    index_tile = _TILES[:size]
    value_tile = values >> 6

    side = (size // 64 + 4) & ~3
    table = np.bincount(index_tile * side + value_tile + 1, minlength=side * side)
    not_later_but_less = _sums_down(_sums_down(table.reshape(side, side)).T)
    neither = 64 * value_tile - not_later_but_less.take(value_tile * side + index_tile)

    by_value = np.empty(size, np.int32)
    by_value[values.astype(np.intp)] = index_tile
    only_value_tile = _earlier_but_more(by_value).take(values)
    same_index_tile = _earlier_but_more(-values[::-1])[::-1]
    counts: NDArray[np.int32] = neither + only_value_tile + same_index_tile
    return counts[: len(order)]


def _sums_down(table: NDArray[np.int64 | np.int16]) -> NDArray[np.int16]:
    """Running sums down the columns, four columns to a machine word."""
    return table.astype(np.int16, order="C").view(np.int64).cumsum(axis=0).view(np.int16)


def _earlier_but_more(values: NDArray[np.int32]) -> NDArray[np.uint8]:
    """For each entry, how many earlier entries in its tile of 64 are greater."""
    keys = values << 6 | _OFFSETS[: len(values)]
    keys.reshape(-1, 64).sort(axis=1)
    offsets = (keys & 63).astype(np.int64)
    bits = 1 << offsets
    # A tile's bits add up to -1, so one running sum serves every tile.
    greater = _UNDO_TILES[: len(values)] - bits.cumsum()
    greater &= bits - 1
    offsets += _TILE_STARTS[: len(values)]
    counts = np.empty(len(values), np.uint8)
    counts[offsets] = np.bitwise_count(greater.view(np.uint64))
    return counts
