"""What `wstui faults` prints: a row of totals for each source, policy and size, or their chart."""

import argparse
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from wstui.cli.cost_flags import CostReport
from wstui.cli.output import emit, notify, print_json
from wstui.cli.several_sources import about
from wstui.model.windows import SHORT_TRACE
from wstui.policies.analysis.comparisons import anomalies, anomaly_in_words
from wstui.policies.curves import FaultCurve
from wstui.policies.totals import Totals
from wstui.render.charts.chart import Axis, Chart, Point, Series
from wstui.render.table import Cell, Table
from wstui.util.text import count

_ANOMALIES_TOLD = 3
# The name of each column in CSV, and its heading in the other tables.
_COLUMNS = {
    "source": "source",
    "references": "references",
    "policy": "policy",
    "frames": "frames",
    "window": "T",
    "faults": "faults",
    "replacements": "replacements",
    "mean_size": "mean size",
    "space_time": "space-time",
    "write_backs": "write-backs",
    "access_time_ns": "access ns",
    "slowdown": "slowdown",
    "tlb_hit_rate": "TLB hit rate",
}


@dataclass(frozen=True)
class SourceTotals:
    """What the policies did on one trace. It does not keep the trace, which may be huge."""

    # Empty if it is the only source.
    name: str
    references: int
    has_writes: bool
    curves: Sequence[FaultCurve]
    cost: CostReport

    def records(self, curve: FaultCurve) -> Iterator[dict[str, Any]]:
        source = source_fields(self.name, self.references)
        if not source and not self.cost.times and not self.cost.tlb_entries:
            return curve.records()  # a whole curve may have a million rows
        return (source | record | self.cost.fields(record) for record in curve.records())


class _Anomaly(NamedTuple):
    source: SourceTotals
    fewer: Totals
    more: Totals


def source_fields(name: str, references: int) -> dict[str, Any]:
    """What a row says of its source, when there are several."""
    return {"source": name, "references": references} if name else {}


def heading_fields(costs: Mapping[str, CostReport]) -> dict[str, Any]:
    """What JSON says before the rows, given each source's report by its name."""
    records = {
        name: {"references": cost.references, **cost.tlb_fields} for name, cost in costs.items()
    }
    if "" in records:
        return records[""]
    return {"sources": [{"source": name, **record} for name, record in records.items()]}


def print_totals(arguments: argparse.Namespace, sources: Sequence[SourceTotals]) -> int:
    found = [
        _Anomaly(source, *pair)
        for source in sources
        for curve in source.curves
        if curve.ever_rises
        for pair in anomalies(curve)
    ]
    if arguments.format == "json":
        heading = heading_fields({source.name: source.cost for source in sources})
        rows = list(_records(sources))
        print_json({**heading, "rows": rows, "anomalies": list(map(_anomaly_record, found))})
        return 0

    def table() -> Table:
        if arguments.format != "csv":
            names = _columns_that_apply(sources)
            notes = [*_source_notes(sources), *_anomaly_notes(found)]
            return Table([_COLUMNS[name] for name in names], _rows(sources, names), notes=notes)
        # A spreadsheet gets the same columns whatever the policies, and nothing but its rows.
        for note in _anomaly_notes(found):
            notify(note)
        names = _columns_asked_for(sources)
        return Table(names, _rows(sources, names))

    return emit(arguments, {}, table, lambda: _chart(sources, found))


def _records(sources: Sequence[SourceTotals]) -> Iterator[dict[str, Any]]:
    for source in sources:
        for curve in source.curves:
            yield from source.records(curve)


def _rows(sources: Sequence[SourceTotals], names: Sequence[str]) -> list[list[Cell]]:
    return [[record.get(name) for name in names] for record in _records(sources)]


def _columns_asked_for(sources: Sequence[SourceTotals]) -> list[str]:
    first = sources[0]
    asked = {
        "source": first.name,
        "references": first.name,
        "access_time_ns": first.cost.times,
        "slowdown": first.cost.times,
        "tlb_hit_rate": first.cost.tlb_entries,
    }
    return [name for name in _COLUMNS if asked.get(name, True)]


def _columns_that_apply(sources: Sequence[SourceTotals]) -> list[str]:
    policies = [curve.policy for curve in sources[0].curves]
    any_fixed = any(policy.fixed_space for policy in policies)
    applies = {
        "frames": any_fixed,
        "window": any("window" in policy.takes for policy in policies),
        "replacements": any_fixed,
        "write_backs": any(source.has_writes for source in sources),
        # These are the same in all of a source's rows, so a note gives them once.
        "references": False,
        "tlb_hit_rate": False,
    }
    return [name for name in _columns_asked_for(sources) if applies.get(name, True)]


def _source_notes(sources: Sequence[SourceTotals]) -> list[str]:
    notes = []
    if times := sources[0].cost.times_in_words():
        notes.append(f"Access is the mean time of a reference, with {times}.")
    for source in sources:
        length = f"{source.name} has {count(source.references, 'reference')}. "
        note = (length if source.name else "") + source.cost.tlb_in_words()
        if note:
            notes.append(note.strip())
    return notes


def _anomaly_notes(found: Sequence[_Anomaly]) -> list[str]:
    notes = [
        about(source.name, anomaly_in_words(fewer, more))
        for source, fewer, more in found[:_ANOMALIES_TOLD]
    ]
    if len(found) > _ANOMALIES_TOLD:
        notes.append(f"It happens at {count(len(found) - _ANOMALIES_TOLD, 'more size')}.")
    return notes


def _anomaly_record(anomaly: _Anomaly) -> dict[str, object]:
    source, fewer, more = anomaly
    record: dict[str, object] = {"source": source.name} if source.name else {}
    return record | {
        "policy": fewer.policy.name,
        "frames": [fewer.size, more.size],
        "faults": [fewer.faults, more.faults],
    }


def _chart(sources: Sequence[SourceTotals], found: Sequence[_Anomaly]) -> Chart:
    """Faults against memory, or slowdown against memory if times were given."""
    cost = sources[0].cost
    # Frames and windows do not share an axis, but the memory that they take does.
    fixed = all(curve.policy.fixed_space for curve in sources[0].curves)
    series = []
    for source in sources:
        for curve in source.curves:
            sizes = curve.sizes if fixed else curve.mean_size.tolist()
            heights = curve.faults.tolist()
            if cost.times:
                heights = [record["slowdown"] for record in source.records(curve)]
            points = sorted(zip(sizes, heights, strict=True))
            series.append(Series(_series_name(source, curve), *zip(*points, strict=True)))

    marks = []
    for source, _, more in found[:1]:
        height = source.cost.fields(more.record()).get("slowdown", more.faults)
        marks.append(Point(more.size if fixed else more.mean_size, height, "Belady's anomaly"))

    x = Axis("frames" if fixed else "mean size, in pages", integer=fixed)
    log = any(source.references > SHORT_TRACE for source in sources)
    if cost.times:
        title = f"Slowdown against memory ({cost.times_in_words()})"
        return Chart(title, x, Axis("slowdown", log=log), series, marks)
    return Chart("Faults against memory", x, Axis("faults", log=log, integer=True), series, marks)


def _series_name(source: SourceTotals, curve: FaultCurve) -> str:
    name = curve.policy.name
    if sum(other.policy.name == name for other in source.curves) > 1:
        name += f", T={curve.settings.window}"
    if source.cost.tlb_hit_rate is not None:
        name += f", TLB hit rate {source.cost.tlb_hit_rate:.4g}"
    return about(source.name, name)
