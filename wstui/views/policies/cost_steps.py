"""The cost panel's working: the formula a step at a time, and then solved for the target.

A question may hide things. Hidden totals hide what was measured on the trace, and either that or a
hidden explanation hides every result.
"""

from decimal import ROUND_DOWN, Context, Decimal
from typing import NamedTuple

from wstui.policies.cost import DEVICES
from wstui.state.cache import ResultCache
from wstui.state.queries.cost import cost_in, tlb_hits_in, upper_run
from wstui.state.scene import Scene
from wstui.util.durations import duration, in_nanoseconds
from wstui.util.text import count
from wstui.views.panels import shows_results

HIDDEN = "?"
# Smaller rates than this are written with a power of ten.
_LEAST_IN_FULL = 1e-9


class WorkedStep(NamedTuple):
    name: str
    formula: str
    # The formula with its numbers put in. It may be empty.
    numbers: str
    result: str


def decimal(share: float) -> str:
    """A rate to six significant digits, as one would write it by hand: 0.0000025."""
    digits = f"{share:.6g}"
    return f"{Decimal(digits):f}" if share >= _LEAST_IN_FULL else digits


def _rounded_down(limit: float) -> str:
    """An upper limit to three significant digits. Rounded up, it would be over the limit."""
    return decimal(float(Context(prec=3, rounding=ROUND_DOWN).create_decimal(f"{limit:.12g}")))


def factor(slowdown: float) -> str:
    return f"{slowdown:,.0f}" if slowdown >= 1000 else f"{slowdown:.5g}"


class Working:
    """The steps for one scene, as text."""

    def __init__(self, scene: Scene, cache: ResultCache) -> None:
        self._scene = scene
        self._cache = cache
        self._chosen = scene.cost
        self._run = upper_run(scene, cache)
        self._cost = cost_in(scene, cache)
        self._times = self._cost.times
        self._rates = self._cost.rates

    def given(self) -> str:
        """A sentence with the times that every step uses."""
        devices = (name for name, time in DEVICES.items() if time == self._times.fault)
        device = next((f" ({name})" for name in devices), "")
        words = (
            f"A memory access takes {duration(self._times.memory)}, "
            f"and a fault {duration(self._times.fault)}{device}."
        )
        has_writes = self._cache.trace(self._scene.source).writes is not None
        if not self._times.write and (has_writes or self._chosen.dirty_share):
            words += " Write-backs are free."
        return words

    def subject(self) -> str:
        """A sentence that says where the fault rate comes from."""
        if self._chosen.fault_rate is not None:
            return "The fault rate is given, and does not come from the trace."
        faults = count(self._run.faults, "fault") if self._scene.shows_totals else "? faults"
        return f"{self._run.title}: {faults} in {count(self._run.references, 'reference')}."

    def steps(self) -> list[WorkedStep]:
        return [*self._rate_steps(), *self._time_steps()]

    def _rate_steps(self) -> list[WorkedStep]:
        chosen = self._chosen
        steps = []
        if chosen.fault_rate is None:
            steps.append(self._counted("fault rate p", "faults", self._run.faults))
        else:
            steps.append(WorkedStep("fault rate p", "given", "", self._p()))

        if self._times.write and chosen.fault_rate is None and chosen.dirty_share is None:
            steps.append(self._counted("write rate w", "write-backs", self._run.write_backs))
        elif self._times.write:
            numbers = f"{self._p()} × {self._rate(self._cost.dirty_share, chosen.dirty_share)}"
            steps.append(WorkedStep("write rate w", "p × dirty share", numbers, self._w()))

        if chosen.hit_rate is not None:
            steps.append(WorkedStep("hit rate h", "given", "", decimal(chosen.hit_rate)))
        elif chosen.tlb_entries:
            hits = tlb_hits_in(self._scene, self._cache, chosen.tlb_entries)
            steps.append(self._counted("hit rate h", "TLB hits", hits))
        return steps

    def _counted(self, name: str, events: str, number: int) -> WorkedStep:
        references = self._run.references
        numbers = f"{self._measured(f'{number:,}')} ÷ {references:,}"
        rate = self._measured(decimal(number / references))
        return WorkedStep(name, f"{events} ÷ references", numbers, rate)

    def _time_steps(self) -> list[WorkedStep]:
        times = self._times
        terms = times.terms(self._rates)
        memory = duration(times.memory)
        parts = [
            ("no fault", "(1 − p) × memory", f"(1 − {self._p()}) × {memory}", terms.memory),
            ("faults", "p × fault", f"{self._p()} × {duration(times.fault)}", terms.faults),
        ]
        if times.write:
            numbers = f"{self._w()} × {duration(times.write)}"
            parts.append(("write-backs", "w × write", numbers, terms.write_backs))
        if self._rates.tlb_hits is not None:
            misses = self._rate(1 - self._rates.tlb_hits, self._chosen.hit_rate)
            numbers = f"{duration(times.tlb)} + {misses} × {memory}"
            parts.append(("translation", "TLB + (1 − h) × memory", numbers, terms.translation))

        steps = [
            WorkedStep(name, formula, numbers, self._nanoseconds(time))
            for name, formula, numbers, time in parts
        ]
        total = self._nanoseconds(self._cost.access_time)
        slowdown = f"{self._result(factor(self._cost.slowdown))} times"
        return [
            *steps,
            WorkedStep("access time", f"the sum of these {len(steps)} times", "", total),
            WorkedStep("slowdown", "access time ÷ memory", "", slowdown),
        ]

    def solution(self) -> str:
        """The formula solved for p, in sentences."""
        cost = self._cost
        target = f"A target of {in_nanoseconds(cost.target)}"
        if not shows_results(self._scene):
            return (
                f"{target} leaves ? ns for faults, and each fault adds ? ns. "
                "So p may be at most ?, which is one fault in ? references."
            )
        least = self._times.without_faults(self._rates.tlb_hits)
        largest = cost.largest_fault_rate
        if largest is None:
            return (
                f"{target} cannot be met, since a reference takes {in_nanoseconds(least)} "
                "even with no faults."
            )
        if largest == 0:
            return f"{target} leaves no time for faults, so p must be 0."
        if largest == 1:
            return f"{target} is met even if every reference faults."
        adds = in_nanoseconds(cost.mean_fault_time - self._times.memory)
        return (
            f"{target} leaves {in_nanoseconds(cost.target - least)} for faults, and each fault "
            f"adds {adds}. So p may be at most {_rounded_down(largest)}, which is one fault in "
            f"{factor(1 / largest)} references."
        )

    def mean_fault(self) -> str:
        """A sentence about a fault together with its write-backs, if those are charged for."""
        if not self._times.write:
            return ""
        share = self._rate(self._cost.dirty_share, self._chosen.dirty_share)
        mean = self._result(duration(float(f"{self._cost.mean_fault_time:.5g}")))
        return (
            f"With its write-backs, a fault takes {duration(self._times.fault)} + {share} × "
            f"{duration(self._times.write)} = {mean}."
        )

    def _p(self) -> str:
        return self._rate(self._rates.faults, self._chosen.fault_rate)

    def _w(self) -> str:
        if self._chosen.fault_rate is None and self._chosen.dirty_share is None:
            return self._measured(decimal(self._rates.write_backs))
        return self._result(decimal(self._rates.write_backs))

    def _rate(self, rate: float, typed: float | None) -> str:
        """A rate that was typed is part of the question, so it is never hidden."""
        return self._measured(decimal(rate)) if typed is None else decimal(rate)

    def _measured(self, text: str) -> str:
        return text if self._scene.shows_totals else HIDDEN

    def _result(self, text: str) -> str:
        return text if shows_results(self._scene) else HIDDEN

    def _nanoseconds(self, time: float) -> str:
        return in_nanoseconds(time) if shows_results(self._scene) else f"{HIDDEN} ns"
