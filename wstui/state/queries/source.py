"""The faults that each line of a recorded program makes: `source_faults(scene, cache)`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wstui.model.blame import Blame
from wstui.model.index import GapIndex
from wstui.model.program import NO_LINE, SourceLine
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.progress import Work

_NO_TIMES = np.zeros(0, np.int32)


class SourceFaults(NamedTuple):
    blame: Blame
    # For each line that faults, the times at which it does, in order.
    times: dict[SourceLine, NDArray[np.int32]]
    # The known line with the most faults, or NO_LINE.
    worst: SourceLine

    def until(self, line: SourceLine, t: int) -> int:
        """The line's faults at times 1..t."""
        return int(self.times.get(line, _NO_TIMES).searchsorted(np.int32(t), "right"))


def source_faults(scene: Scene, cache: ResultCache) -> SourceFaults:
    """The scene's trace must be a recording."""
    return cache.get("Counting faults", _count, cache.gap_index(scene.source), scene.window)


def _count(gap_index: GapIndex, window: int) -> Work[SourceFaults]:
    trace = gap_index.trace
    assert trace.origins
    missing = gap_index.missing(1, len(trace), window)
    blame = Blame.of(trace, missing)
    yield 0.5
    places = np.flatnonzero(missing).astype(np.int32)
    lines = trace.origins.lines[places]
    order = np.argsort(lines, kind="stable")
    counts = np.bincount(lines)
    groups = np.split(places[order] + 1, np.cumsum(counts)[:-1])
    pairs = zip(trace.origins.program.lines, groups, strict=False)
    times = {line: group for line, group in pairs if len(group)}
    known = [line for line in times if line != NO_LINE]
    return SourceFaults(
        blame, times, max(known, key=lambda line: len(times[line]), default=NO_LINE)
    )
