"""What the samples of a live process add up to, in numbers and in sentences.

Give a `History` each of the sampler's events. The screen and the printed reports both read it.
Its memory does not grow with the time for which a process is watched.
"""

from collections import Counter, deque
from dataclasses import dataclass, field
from typing import NamedTuple

from wstui.recording.live.process import PAGE_BYTES
from wstui.recording.live.sampler import Ended, Event, Sample, Sweep, Window
from wstui.util.text import count

CAUTION = "Watching clears the use bits by which Linux chooses pages to evict."

_POINTS_KEPT = 400
_SUMMARIES_KEPT = 100
_MAPPINGS_KEPT = 500
# A size or a window that is this many times another differs from it enough to be mentioned.
_NOTABLY_MORE = 1.5


def memory_size(pages: float) -> str:
    """'812 KiB', '16.4 MiB' or '2.1 GiB'."""
    kibibytes = pages * PAGE_BYTES / 1024
    if kibibytes < 1024:
        return f"{kibibytes:,.0f} KiB"
    if kibibytes < 1024**2:
        return f"{kibibytes / 1024:,.1f} MiB"
    return f"{kibibytes / 1024**2:,.1f} GiB"


class TimePoint(NamedTuple):
    seconds: float
    # None while a window stays open, because the process is idle or for a sweep.
    pages: int | None
    resident_pages: int


class CurvePoint(NamedTuple):
    """s(T) at one T."""

    window: Window
    # The mean of how long those windows really were.
    lasted: float
    pages: float


@dataclass
class ProcessSummary:
    """The totals for one process at one T."""

    # The last sample. If there has been a whole window, `last_whole` is the last of those.
    latest: Sample
    last_whole: Sample | None = None
    windows: int = 0
    busy_windows: int = 0
    total_pages: int = 0
    total_lasted: float = 0
    most_pages: int = 0
    seconds_to_most: float = 0
    # The working set's size in each of the last whole windows.
    recent_pages: deque[int] = field(default_factory=lambda: deque(maxlen=_POINTS_KEPT))
    # The largest resident size at the end of a sample.
    most_resident_pages: int = 0
    # Linux's own record, which includes what happened between the readings.
    peak_pages: int = 0
    most_other_processes: int = 0
    # For each of the most used mappings, its pages in all the windows together.
    mapping_pages: Counter[str] = field(default_factory=Counter)
    # Only finished sweeps are added up, so that every T is a mean over the same windows.
    sweeps: int = 0
    _sweep_totals: list[CurvePoint] = field(default_factory=list)

    def add_sample(self, sample: Sample) -> None:
        self.latest = sample
        self.most_resident_pages = max(self.most_resident_pages, sample.resident_pages)
        self._note_extremes(sample)
        if not sample.is_whole:
            return
        self.last_whole = sample
        self.windows += 1
        if not sample.idle:
            self.busy_windows += 1
        self.total_pages += sample.pages
        self.total_lasted += sample.lasted
        if sample.pages > self.most_pages:
            self.most_pages = sample.pages
            self.seconds_to_most = sample.seconds
        self.recent_pages.append(sample.pages)
        self.mapping_pages.update({mapping.name: mapping.pages for mapping in sample.mappings})
        self.mapping_pages = Counter(dict(self.mapping_pages.most_common(_MAPPINGS_KEPT)))

    def _note_extremes(self, reading: Sample) -> None:
        self.peak_pages = max(self.peak_pages, reading.peak_pages, reading.resident_pages)
        self.most_other_processes = max(self.most_other_processes, reading.other_processes)

    def add_sweep(self, sweep: Sweep) -> None:
        points = [CurvePoint(read.window, read.lasted, read.pages) for read in sweep.readings]
        for reading in sweep.readings:
            self._note_extremes(reading)
        if self.sweeps == 0:
            # Until one has finished, the part that there is stands in for the curve.
            self._sweep_totals = points
        elif sweep.finished:
            self._sweep_totals = [
                CurvePoint(total.window, total.lasted + point.lasted, total.pages + point.pages)
                for total, point in zip(self._sweep_totals, points, strict=True)
            ]
        if sweep.finished:
            self.sweeps += 1

    def curve(self) -> list[CurvePoint]:
        sweeps = max(1, self.sweeps)
        return [
            CurvePoint(total.window, total.lasted / sweeps, total.pages / sweeps)
            for total in self._sweep_totals
        ]

    def verdict(self) -> str:
        """How much memory the process needs, against how much it holds."""
        held = memory_size(self.peak_pages)
        if self.peak_pages > self.latest.resident_pages:
            held = f"up to {held}"
        if not self.busy_windows and not (self.latest.window.wall_time and self.most_pages):
            return f"It holds {held}, but it has been idle, so what it needs is not known."
        mean = memory_size(self.total_pages / self.windows)
        verdict = (
            f"In {self.latest.window} it needs {mean} on average and "
            f"{memory_size(self.most_pages)} at most, and it holds {held}."
        )
        curve = self.curve()
        if curve and curve[-1].pages > _NOTABLY_MORE * self.most_pages:
            longest = curve[-1]
            verdict += f" In {longest.window.length} it needs {memory_size(longest.pages)}."
        return verdict

    def warnings(self) -> list[str]:
        """Reasons to trust the numbers less."""
        warnings = []
        if self.peak_pages > _NOTABLY_MORE * self.most_resident_pages:
            warnings.append("Its peak fell outside the measured windows, so it may need more.")
        if self.windows and self.most_pages and not self.busy_windows:
            warnings.append("It was almost idle, so with more work it may need more.")
        later = list(self.recent_pages)[len(self.recent_pages) // 2 :]
        if len(later) > 1 and self.most_pages > _NOTABLY_MORE * max(later):
            warnings.append(
                f"It needed the most memory {self.seconds_to_most:,.1f} s into the watching. "
                f"Its last {len(later)} windows needed at most {memory_size(max(later))}. "
                "Check whether that peak comes again."
            )
        if self.most_other_processes:
            others = count(self.most_other_processes, "other process", "other processes")
            warnings.append(f"This leaves out the command's {others}.")
        sizes = [point.pages for point in self.curve()]
        if len(sizes) > 1 and sizes[-1] > _NOTABLY_MORE * sizes[-2]:
            remedy = "try a longer window" if self.sweeps else "watch it for longer"
            warnings.append(f"s(T) is still rising at the longest T, so {remedy}.")
        lasted = self.total_lasted / max(1, self.windows)
        if lasted > _NOTABLY_MORE * self.latest.window.seconds:
            warnings.append(
                f"The windows really lasted {lasted * 1000:,.1f} ms on average, so T is too short "
                "to measure here."
            )
        if any(mapping.has_huge_pages for mapping in self.latest.mappings):
            warnings.append("It has huge pages, which make the counts coarse.")
        return warnings


class History:
    def __init__(self) -> None:
        self.points: deque[TimePoint] = deque(maxlen=_POINTS_KEPT)
        # That of the process and the T of the last sample.
        self.current: ProcessSummary | None = None
        # Why the watching ended, once it has.
        self.ending = ""
        self._summaries: dict[tuple[int, str, Window], ProcessSummary] = {}

    def add(self, event: Event) -> None:
        match event:
            case Sample():
                pages = event.pages if event.is_whole else None
                self.points.append(TimePoint(event.seconds, pages, event.resident_pages))
                self.current = self._summary_for(event)
                self.current.add_sample(event)
            case Sweep(window, readings):
                last = readings[-1]
                if last.window.seconds > window.seconds:
                    self.points.append(TimePoint(last.seconds, None, last.resident_pages))
                summary = self._summaries.get((last.pid, last.name, window))
                if summary:
                    summary.add_sweep(event)
            case Ended(reason, pid, peak_pages):
                self.ending = reason
                self.current = longest = self._longest_watched()
                if longest and longest.latest.pid == pid:
                    longest.peak_pages = max(longest.peak_pages, peak_pages)

    def _summary_for(self, sample: Sample) -> ProcessSummary:
        key = (sample.pid, sample.name, sample.window)
        if key not in self._summaries:
            if len(self._summaries) >= _SUMMARIES_KEPT:
                least = min(self._summaries, key=lambda old: self._summaries[old].windows)
                del self._summaries[least]
            self._summaries[key] = ProcessSummary(sample)
        return self._summaries[key]

    def _longest_watched(self) -> ProcessSummary | None:
        """Of a command's processes, the one that did the most work, and not merely the last."""
        if self.current is None:
            return None
        window = self.current.latest.window
        alike = [found for found in self._summaries.values() if found.latest.window == window]
        return max(reversed(alike), key=lambda summary: summary.busy_windows)
