"""Gives the Trace for a Scene's source, and keeps the results of long work on it.

A view asks for whatever it needs at every frame, and the work is done only once:

    sizes = cache.get("Measuring w", size_series, cache.gap_index(scene.source), scene.window)

In the app the work runs on another thread, and `get` raises Pending until it is done. The screen
catches that, shows a progress bar, and draws the view again later.
"""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar, TypeVarTuple

from wstui.model.gaps import CHUNK
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.model.windows import default_window
from wstui.readers.load import read_bundled, read_text
from wstui.readers.options import ReadOptions
from wstui.readers.result import ReadResult
from wstui.state.scene import Scene, Source
from wstui.util.errors import InputError
from wstui.util.jobs import Job, JobRunner
from wstui.util.progress import Result, Work, finish
from wstui.util.text import count

Arguments = TypeVarTuple("Arguments")
Instance = TypeVar("Instance")

_RESULTS_KEPT = 128
# Seconds that one frame may wait for work. Small strings finish in time, and show no progress bar.
FRAME_WAIT_SECONDS = 0.025
# A classroom's screens wait less, since they are drawn on the lecturer's time.
_AUDIENCE_WAIT_SECONDS = FRAME_WAIT_SECONDS / 5
_KEY_LENGTH = 20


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
        # Told the label and the share done, during work that is done on the spot.
        self.on_progress: Callable[[str, float], None] = lambda label, done: None
        # Whether a classroom may see what is drawn from this cache.
        self.has_guests = False
        # The traces that came from files, by key.
        self._loaded: dict[str, ReadResult] = {}
        # The least recently used comes first.
        self._results: OrderedDict[Hashable, Any] = OrderedDict()
        self._instances: dict[type, Any] = {}
        self._jobs: dict[Hashable, Job[Any]] = {}
        # The jobs that this frame has asked for so far, and those that the last frame asked for.
        self._wanted: set[Hashable] = set()
        self._shown: set[Hashable] = set()
        # Work that other screens wait for. A sweep leaves it alone.
        self.pinned_jobs: set[Hashable] = set()
        self._wait_left = FRAME_WAIT_SECONDS
        self._lock = threading.Lock()

    def read_result(self, source: Source) -> ReadResult:
        """A source's trace, with the notices from reading it. Raises InputError for a bad one."""
        if source.kind != "loaded":
            return self.get("Reading", _read, source)
        if source.value not in self._loaded:
            raise InputError(f"the trace {source.title} is not open")
        return self._loaded[source.value]

    def trace(self, source: Source) -> Trace:
        return self.read_result(source).trace

    def gap_index(self, source: Source) -> GapIndex:
        return self.get("Indexing the references", GapIndex.build, self.trace(source))

    def add(self, result: ReadResult, name: str, options: ReadOptions) -> Work[Source]:
        """Keep what was read from a file, and return a Source by which a Scene can name it."""
        key = yield from _key_for(result.trace)
        self._loaded[key] = result
        return Source("loaded", key, name, options)

    @property
    def loaded(self) -> set[str]:
        """The keys of the traces that came from files."""
        return set(self._loaded)

    def stand_in(self, wanted: Source, found: Source) -> None:
        """Give the trace of `found` to scenes that name `wanted`, unless that is loaded too."""
        self._loaded.setdefault(wanted.value, self._loaded[found.value])

    def loaded_for(self, scene: Scene) -> dict[str, ReadResult]:
        """The traces from files that a scene names, which another cache must `adopt` to draw it."""
        text = repr(scene)
        return {key: result for key, result in self._loaded.items() if key in text}

    def adopt(self, loaded: Mapping[str, ReadResult]) -> None:
        self._loaded.update(loaded)

    def opened(self, scene: Scene, source: Source) -> Scene:
        """The scene at the start of another source, with that source's own window."""
        window = default_window(self.trace(source))
        scene = replace(scene, listing=None)
        return replace(scene, source=source, t=1, window=window, span=0, scroll=0, playing=False)

    def introduction(self, source: Source) -> str:
        """What to say on opening a source: what to notice in it, or else how it was read."""
        result = self.read_result(source)
        words = [f"Read {result.summary}.", *result.notices]
        if result.skipped_lines and not any(result.first_skipped in each for each in words):
            skipped = count(result.skipped_lines, "line")
            words.append(f"Skipped {skipped}, from {result.first_skipped:.60}")
        return result.trace.note or " ".join(words)

    def get(
        self, label: str, work: Callable[[*Arguments], Work[Result]], *arguments: *Arguments
    ) -> Result:
        """What `work(*arguments)` returns, kept for next time. Raises Pending until it is ready.

        `label` is shown beside the progress bar. The work and its arguments are the key, so the
        arguments must be hashable, and the work must be the same function each time: not a lambda.
        """
        key = (work, *arguments)
        result: Result
        with self._lock:
            if key in self._results:
                self._results.move_to_end(key)
                result = self._results[key]
                return result
        if self.runner is None or self.runner.is_current_thread:
            result = finish(work(*arguments), partial(self.on_progress, label))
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

    def keeper(self, kind: type[Instance]) -> Instance:
        """This cache's one instance of a class, for results that `get` cannot keep by itself."""
        # Two threads may both make one, and setdefault gives them the same.
        instance: Instance = self._instances.get(kind) or self._instances.setdefault(kind, kind())
        return instance

    @property
    def busy(self) -> bool:
        """Whether the user's own screen is waiting for work."""
        only_for_others = self.pinned_jobs - self._shown
        own = self._jobs.keys() - only_for_others
        return any(not self._jobs[key].finished.is_set() for key in own)

    def sweep(self) -> None:
        """End a frame: cancel the work that nobody has asked for since the last one."""
        for key in self._jobs.keys() - self._wanted - self.pinned_jobs:
            self._jobs.pop(key).cancelled = True
        self._shown = self._wanted
        self._wanted = set()
        self._wait_left = FRAME_WAIT_SECONDS

    @contextmanager
    def for_others(self) -> Iterator[set[Hashable]]:
        """Draw a screen that is not the user's own. Gives the jobs that it wants, and pins them."""
        own_wanted = self._wanted
        own_wait_left = self._wait_left
        self._wanted = set()
        self._wait_left = _AUDIENCE_WAIT_SECONDS
        try:
            yield self._wanted
        finally:
            self.pinned_jobs |= self._wanted
            self._wanted = own_wanted
            self._wait_left = own_wait_left

    def _wait_briefly(self, job: Job[Any]) -> None:
        """Give a job whatever is left of the time that this frame may wait."""
        started = time.monotonic()
        job.wait(max(0, self._wait_left))
        self._wait_left -= time.monotonic() - started


def digest(trace: Trace) -> Work[str]:
    """A hash that is the same for the same string on any machine, whatever file it came from.

    Saved decks hold it, so it must never change. That is why it leaves out the writes.
    """
    # Loading OpenSSL would delay every start, and most starts open no file.
    import hashlib

    path = [(stay.last, stay.locality.name, sorted(stay.locality.pages)) for stay in trace.path]
    hashed = hashlib.sha256(ascii([trace.history.tolist(), path]).encode())
    for page, label in enumerate(trace.labels):
        hashed.update(ascii(label).encode())
        if page % CHUNK == 0:
            yield 1
    hashed.update(trace.references.astype("<i4", order="C", copy=False).data)
    return hashed.hexdigest()[:_KEY_LENGTH]


def _key_for(trace: Trace) -> Work[str]:
    """The digest, changed where needed to tell apart traces whose writes or programs differ."""
    import hashlib

    key = yield from digest(trace)
    if origins := trace.origins:
        hashed = hashlib.sha256(ascii([key, origins.program]).encode())
        hashed.update(origins.regions.data)
        hashed.update(origins.lines.data)
        key = hashed.hexdigest()[:_KEY_LENGTH]
    if trace.writes is None or not trace.writes.any():
        return key
    return hashlib.sha256(key.encode() + trace.writes.tobytes()).hexdigest()[:_KEY_LENGTH]


def _read(source: Source) -> Work[ReadResult]:
    if source.kind == "bundled":
        return (yield from read_bundled(source.value, source.options))
    if source.recipe is None:
        return read_text(source.value, source.options)
    from wstui.model.locality import generating

    trace = yield from generating(source.recipe)
    summary = f"{count(len(trace), 'reference')}, {count(trace.page_count, 'page')}, generated"
    return ReadResult(trace, "generated", summary)
