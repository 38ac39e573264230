"""From a Scene's source to its Trace, and every result worth keeping."""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeVar, TypeVarTuple

from wstui.model.gaps import CHUNK
from wstui.model.index import GapIndex
from wstui.model.locality import generating
from wstui.model.trace import Trace
from wstui.model.windows import default_window
from wstui.readers.bundled import read_bundled
from wstui.readers.options import ReadOptions
from wstui.readers.result import ReadResult
from wstui.readers.typed import read_text
from wstui.state.scene import Scene, Source
from wstui.util.errors import InputError
from wstui.util.jobs import Job, JobRunner
from wstui.util.progress import Result, Work, finish
from wstui.util.text import count

Arguments = TypeVarTuple("Arguments")
Keeper = TypeVar("Keeper")

_RESULTS_KEPT = 128
# Seconds that one frame may wait for work. Small strings finish in time, and show no progress bar.
FRAME_WAIT_SECONDS = 0.025


class Pending(Exception):
    """A result is still being worked out. Ask again at the next frame."""

    def __init__(self, job: Job[Any]) -> None:
        self.job = job


def if_ready(function: Callable[[*Arguments], Result], *arguments: *Arguments) -> Result | None:
    """What `function(*arguments)` returns, or None while it waits for a result from the cache.

    Use it for a part of a picture that the rest need not wait for.
    """
    try:
        return function(*arguments)
    except Pending:
        return None


class ResultCache:
    """Without a runner, as in commands and tests, it works everything out on the spot."""

    def __init__(self, runner: JobRunner | None = None) -> None:
        self.runner = runner
        self._loaded: dict[str, ReadResult] = {}
        self._results: OrderedDict[Hashable, Any] = OrderedDict()
        self._keepers: dict[type, Any] = {}
        self._jobs: dict[Hashable, Job[Any]] = {}
        self._wanted: set[Hashable] = set()
        self._shown: set[Hashable] = set()
        # Work that other screens wait for. A sweep leaves it alone.
        self.pinned_jobs: set[Hashable] = set()
        self._patience = FRAME_WAIT_SECONDS
        self._lock = threading.Lock()

    def read_result(self, source: Source) -> ReadResult:
        if source.kind != "loaded":
            return self.get("Reading", _read, source)
        if source.value not in self._loaded:
            raise InputError(f"the trace {source.title} is not open")
        return self._loaded[source.value]

    def trace(self, source: Source) -> Trace:
        return self.read_result(source).trace

    def gap_index(self, source: Source) -> GapIndex:
        return self.get("Indexing the references", GapIndex.build, self.trace(source))

    def add(self, reading: ReadResult, name: str, options: ReadOptions) -> Work[Source]:
        """Keep what was read from a file, under a digest that a Scene can hold."""
        source = Source("loaded", (yield from digest(reading.trace)), name, options)
        self._loaded[source.value] = reading
        return source

    @property
    def loaded(self) -> set[str]:
        """The digests of the traces that came from files."""
        return set(self._loaded)

    def stand_in(self, wanted: Source, found: Source) -> None:
        """Let a loaded trace answer for one that is not to be had."""
        self._loaded.setdefault(wanted.value, self._loaded[found.value])

    def loaded_for(self, scene: Scene) -> dict[str, ReadResult]:
        """What another cache must adopt to draw a scene: the traces that came from files."""
        text = repr(scene)
        return {digest: reading for digest, reading in self._loaded.items() if digest in text}

    def adopt(self, loaded: Mapping[str, ReadResult]) -> None:
        self._loaded.update(loaded)

    def opened(self, scene: Scene, source: Source) -> Scene:
        """The scene at the start of another source, with that source's own window."""
        window = default_window(self.trace(source))
        return replace(scene, source=source, t=1, window=window, span=0, scroll=0, playing=False)

    def introduction(self, source: Source) -> str:
        """What to say on opening a source: what to notice in it, or else how it was read."""
        reading = self.read_result(source)
        words = [f"Read {reading.summary}.", *reading.notices]
        if reading.skipped_lines and not any(reading.first_skipped in each for each in words):
            skipped = count(reading.skipped_lines, "line")
            words.append(f"Skipped {skipped}, from {reading.first_skipped:.60}")
        return reading.trace.note or " ".join(words)

    def get(
        self, label: str, work: Callable[[*Arguments], Work[Result]], *arguments: *Arguments
    ) -> Result:
        """What `work(*arguments)` returns, kept for next time. Raises Pending until then."""
        key = (work, *arguments)
        result: Result
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                result = self._results[key]
                return result
        if self.runner is None or self.runner.is_current_thread:
            result = finish(work(*arguments))
        else:
            if key not in self._jobs:
                self._jobs[key] = self.runner.start(label, work(*arguments))
                self._wait_briefly(self._jobs[key])
            self._wanted.add(key)
            if not self._jobs[key].finished.is_set():
                raise Pending(self._jobs[key])
            result = self._jobs[key].result()
            del self._jobs[key]
        with self._lock:
            self._results[key] = result
            if len(self._results) > _RESULTS_KEPT:
                self._results.popitem(last=False)
        return result

    def keeper(self, kind: type[Keeper]) -> Keeper:
        """This cache's one instance of a cache that manages itself."""
        keeper: Keeper = self._keepers.get(kind) or self._keepers.setdefault(kind, kind())
        return keeper

    @property
    def busy(self) -> bool:
        own = self._jobs.keys() - (self.pinned_jobs - self._shown)
        return any(not self._jobs[key].finished.is_set() for key in own)

    def sweep(self) -> None:
        """End a frame: cancel the work that nobody has asked for since the last one."""
        for key in self._jobs.keys() - self._wanted - self.pinned_jobs:
            self._jobs.pop(key).cancelled = True
        self._shown, self._wanted = self._wanted, set()
        self._patience = FRAME_WAIT_SECONDS

    @contextmanager
    def for_others(self) -> Iterator[set[Hashable]]:
        """Draw a screen that is not the user's own. Gives the work that it wants, now spared."""
        own = self._wanted, self._patience
        self._wanted, self._patience = set(), FRAME_WAIT_SECONDS / 5
        try:
            yield self._wanted
        finally:
            self.pinned_jobs |= self._wanted
            self._wanted, self._patience = own

    def _wait_briefly(self, job: Job[Any]) -> None:
        """Give a job whatever is left of this frame's patience."""
        started = time.monotonic()
        job.finished.wait(max(0, self._patience))
        self._patience -= time.monotonic() - started


def digest(trace: Trace) -> Work[str]:
    """The same for the same string on any machine, whatever file it came from."""
    # Loading OpenSSL would delay every start, and most starts open no file.
    import hashlib

    path = [(stay.last, stay.locality.name, sorted(stay.locality.pages)) for stay in trace.path]
    hashed = hashlib.sha256(ascii([trace.history.tolist(), path]).encode())
    for page, label in enumerate(trace.labels):
        hashed.update(ascii(label).encode())
        if page % CHUNK == 0:
            yield 1
    hashed.update(trace.references.astype("<i4", order="C", copy=False).data)
    return hashed.hexdigest()[:20]


def _read(source: Source) -> Work[ReadResult]:
    if source.kind == "bundled":
        return (yield from read_bundled(source.value, source.options))
    if source.recipe is None:
        return read_text(source.value, source.options)
    trace = yield from generating(source.recipe)
    summary = f"{count(len(trace), 'reference')}, {count(trace.page_count, 'page')}, generated"
    return ReadResult(trace, "generated", summary)
