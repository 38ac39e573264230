"""The flags that put a time on faults, such as --memory-time, and what they add to a result."""

import argparse
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from wstui.cli.flags import a_whole, checked
from wstui.cli.output import notify, with_progress
from wstui.model.trace import Trace
from wstui.policies.cost import MOST_TLB_ENTRIES, Rates, Times, tlb_hit_count
from wstui.util.durations import duration, parse_duration
from wstui.util.errors import InputError
from wstui.util.text import count

_TIME_FLAGS = {
    "--memory-time": "one memory access, such as 200ns",
    "--fault-time": "one reference that faults, such as 8ms",
    "--write-time": "one write-back (default: no time)",
    "--tlb-time": "one look in the TLB (default: no time)",
}


@dataclass(frozen=True)
class CostReport:
    """What the flags add to the rows of one trace. Without any of them, it adds nothing."""

    times: Times | None = None
    tlb_entries: int | None = None
    # These two are known once it has been measured on a trace.
    references: int = 0
    tlb_hit_rate: float | None = None

    def measured_on(self, trace: Trace) -> "CostReport":
        hit_rate = None
        if self.tlb_entries:
            hits = with_progress("Running the TLB", tlb_hit_count(trace, self.tlb_entries))
            hit_rate = hits / len(trace)
        return replace(self, references=len(trace), tlb_hit_rate=hit_rate)

    @property
    def tlb_fields(self) -> dict[str, float]:
        return {} if self.tlb_hit_rate is None else {"tlb_hit_rate": self.tlb_hit_rate}

    def fields(self, record: dict[str, Any]) -> dict[str, float]:
        """The fields to add to a `Totals.record`, by their names in JSON and CSV."""
        if self.times is None:
            return self.tlb_fields
        fault_rate = record["faults"] / self.references
        rates = Rates(fault_rate, record["write_backs"] / self.references, self.tlb_hit_rate)
        return {
            "access_time_ns": self.times.access_time(rates),
            "slowdown": self.times.slowdown(rates),
            **self.tlb_fields,
        }

    def times_in_words(self) -> str:
        """'memory 200 ns, fault 8 ms'."""
        if self.times is None:
            return ""
        times = {"memory": self.times.memory, "fault": self.times.fault}
        times |= {"write-back": self.times.write, "TLB": self.times.tlb}
        return ", ".join(f"{name} {duration(time)}" for name, time in times.items() if time)

    def tlb_in_words(self) -> str:
        if self.tlb_entries is None:
            return ""
        entries = count(self.tlb_entries, "entry", "entries")
        return f"A TLB of {entries} has a hit rate of {self.tlb_hit_rate:.6g}."


def add_cost_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "what the faults cost", "Times need a unit: ns, us, ms or s. The first two go together."
    )
    for flag, help in _TIME_FLAGS.items():
        parse = checked(partial(parse_duration, flag))
        group.add_argument(flag, type=parse, metavar="TIME", help=help)
    group.add_argument(
        "--tlb",
        type=a_whole("--tlb", 1, MOST_TLB_ENTRIES),
        metavar="ENTRIES",
        help="add a TLB of this size, and give its hit rate",
    )


def cost_report(arguments: argparse.Namespace) -> CostReport:
    """Raises InputError for a flag that lacks its partner, or for impossible times."""
    memory = arguments.memory_time
    fault = arguments.fault_time
    if arguments.tlb_time is not None and arguments.tlb is None:
        raise InputError("--tlb-time needs --tlb, the number of entries in the TLB")
    if memory is None and fault is None:
        others = {"--write-time": arguments.write_time, "--tlb-time": arguments.tlb_time}
        for flag, time in others.items():
            if time is not None:
                raise InputError(f"{flag} needs --memory-time and --fault-time as well")
        return CostReport(tlb_entries=arguments.tlb)
    if fault is None:
        raise InputError("--memory-time needs --fault-time as well, such as --fault-time 8ms")
    if memory is None:
        raise InputError("--fault-time needs --memory-time as well, such as --memory-time 200ns")
    try:
        times = Times(memory, fault, arguments.write_time or 0, arguments.tlb_time or 0)
    except InputError as error:
        message = str(error).replace("the memory time", "--memory-time")
        raise InputError(message.replace("the fault time", "--fault-time")) from None
    if arguments.tlb and arguments.tlb_time is None:
        notify("Without --tlb-time, a look in the TLB takes no time.")
    return CostReport(times, arguments.tlb)
