"""What `wstui watch` prints when it has no screen: rows of text, sentences or JSON."""

import json
from abc import ABC, abstractmethod
from pathlib import Path

from wstui.cli.output import notify, text_width
from wstui.recording.live.history import ProcessSummary, memory_size
from wstui.recording.live.sampler import Sample
from wstui.recording.live.targets import Target
from wstui.render.export import write_table
from wstui.render.glyphs import ascii_text
from wstui.render.table import Table
from wstui.util.text import count, printable

_MAPPINGS_LISTED = 5
_ENOUGH_WINDOWS = 5
# Long enough for a screen reader to finish saying the last sentence.
_SECONDS_BETWEEN_SENTENCES = 5.0


class WatchReport(ABC):
    """Call `add` with each sample as it comes, and `finish` at the end."""

    def __init__(self, target: Target) -> None:
        self._target = target
        self._previous: Sample | None = None

    def add(self, sample: Sample) -> None:
        previous = self._previous
        if previous is None or (previous.pid, previous.name) != (sample.pid, sample.name):
            notify(self._introduction(sample))
        if not sample.is_whole and (previous is None or previous.is_whole):
            notify(
                "The process is idle, so its CPU time stands still and the window cannot end. "
                "--wall-time counts ordinary time instead."
            )
        self._print_sample(sample)
        self._previous = sample

    def _introduction(self, sample: Sample) -> str:
        subject = f"{sample.name} (process {sample.pid})"
        if self._target.other_processes:
            subject += (
                f", the busiest of the command's {self._target.other_processes + 1} processes"
            )
        return f"Measuring {subject}, in windows of {sample.window}."

    @abstractmethod
    def _print_sample(self, sample: Sample) -> None: ...

    @abstractmethod
    def finish(self, summary: ProcessSummary, ending: str) -> None: ...


class JsonReport(WatchReport):
    """Nothing but the samples goes to standard output."""

    def _print_sample(self, sample: Sample) -> None:
        line: dict[str, object] = {
            "seconds": round(sample.seconds, 4),
            "pages": sample.pages,
            "resident_pages": sample.resident_pages,
            "mappings": [{"name": found.name, "pages": found.pages} for found in sample.mappings],
        }
        if sample.idle:
            line["idle"] = True
        if sample.pid != self._target.pid:
            line["pid"] = sample.pid
        print(json.dumps(line), flush=True)

    def finish(self, summary: ProcessSummary, ending: str) -> None:
        for sentence in _conclusion(summary, ending):
            notify(sentence)


class TextReport(WatchReport):
    def _print_sample(self, sample: Sample) -> None:
        if self._previous is None:
            _say(f"{'seconds':>8}  {'w, pages':>9}  {'resident':>9}  most used mapping")
        pages = str(sample.pages) if sample.is_whole else "-"
        busiest = sample.mappings[0]
        remark = "idle" if sample.idle else f"{Path(busiest.name).name}: {busiest.pages}"
        _say(f"{sample.seconds:8.2f}  {pages:>9}  {sample.resident_pages:9}  {remark}")

    def finish(self, summary: ProcessSummary, ending: str) -> None:
        curve = [
            (point.window.length, round(point.lasted * 1000, 1), round(point.pages))
            for point in summary.curve()
        ]
        tables = [
            Table(("mapping", "mean pages in w"), _most_used(summary)),
            Table(("T", "really lasted, ms", "s(T), pages"), curve),
        ]
        for table in tables:
            if table.rows:
                print()
                print(ascii_text(write_table(table, "text", text_width())), end="")
        print()
        for sentence in _conclusion(summary, ending):
            _say(sentence)


class PlainReport(WatchReport):
    """Sentences for a screen reader, and few enough of them to listen to."""

    _next_sentence = 0.0

    def _print_sample(self, sample: Sample) -> None:
        if sample.seconds < self._next_sentence:
            return
        self._next_sentence = sample.seconds + _SECONDS_BETWEEN_SENTENCES
        state = "the process is idle"
        if not sample.idle:
            state = f"the working set is {count(sample.pages, 'page')}"
        held = count(sample.resident_pages, "page")
        _say(f"After {sample.seconds:.1f} seconds {state}. It holds {held}.")

    def finish(self, summary: ProcessSummary, ending: str) -> None:
        for name, pages in _most_used(summary):
            _say(f"On average the working set has {count(pages, 'page')} of {Path(name).name}.")
        for point in summary.curve():
            size = f"{count(round(point.pages), 'page')}, or {memory_size(point.pages)}"
            _say(f"With a window of {point.window.length}, the mean size is {size}.")
        for sentence in _conclusion(summary, ending):
            _say(sentence)


def _most_used(summary: ProcessSummary) -> list[tuple[str, int]]:
    """The mappings with the most pages in the working set, and the mean number for each."""
    totals = summary.mapping_pages.most_common(_MAPPINGS_LISTED)
    means = [(name, round(total / summary.windows)) for name, total in totals]
    return [(name, mean) for name, mean in means if mean]


def _conclusion(summary: ProcessSummary, ending: str) -> list[str]:
    latest = summary.latest
    windows = count(summary.windows, "whole window")
    measured = f"wstui measured {windows} of {latest.name} (process {latest.pid})."
    if not summary.windows:
        return [ending, summary.verdict()]
    if summary.windows < _ENOUGH_WINDOWS:
        measured += " That is too few to rely on."
    return [ending, measured, summary.verdict(), *summary.warnings()]


def _say(line: str) -> None:
    print(ascii_text(printable(line)), flush=True)
