"""What the machine is there to show."""

import numpy as np
import pytest

from wstui.machine.changes import start
from wstui.machine.equipment import BUSY, memory_needed
from wstui.machine.experiments import measure, settled
from wstui.machine.presets import PRESETS
from wstui.machine.replay import MachineReplay
from wstui.machine.settings import Change, MachinePlan, MachineSettings, ProgramSpec
from wstui.model.trace import Trace
from wstui.util.progress import finish


def run(policy, programs, ticks=1_000_000, **fields):
    return finish(
        measure(MachineSettings(policy, jobs=(ProgramSpec(),) * programs, **fields), ticks)
    )


@pytest.mark.parametrize("seed", [1, 1972])
def test_global_lru_collapses_and_working_set_does_not(seed):
    one, peak, many = (run("global-lru", n, seed=seed).utilization for n in (1, 4, 16))
    assert peak >= 0.8
    assert one < 0.8 * peak
    assert many < 0.15 * peak
    cured = run("working-set", 16, seed=seed)
    assert cured.utilization >= 0.85 * peak
    shares = [program.references for program in cured.per_program]
    assert min(shares) >= 0.4 * sum(shares) / 16


@pytest.mark.parametrize("policy", ["global-fifo", "global-clock"])
def test_another_replacement_rule_is_no_cure(policy):
    assert run(policy, 16, 200_000).utilization < 0.15


def test_with_a_fast_device_overcommitment_does_not_thrash():
    assert run("global-lru", 16, 30_000, traverse=2).utilization > 0.9


def verdicts(machine, ticks):
    first = machine.tick
    for tick in range(first, first + ticks, 2000):
        machine.advance(tick)
        yield machine.thrashing


def test_the_verdict_comes_stays_and_clears():
    assert not any(verdicts(start(MachineSettings()), 100_000))
    timeline, forced = (
        MachineReplay(),
        MachinePlan().then(Change(40_000, add=(ProgramSpec(),) * 12)),
    )
    assert all(verdicts(timeline.at(forced, 100_000), 400_000))
    cured = timeline.at(forced.then(Change(100_000, policy="working-set")), 110_000)
    assert cured.load_control.inactive
    assert not any(verdicts(cured, 100_000))
    assert cured.meter.recent(cured.totals).utilization > 0.7


def test_a_slow_device_alone_is_not_thrashing():
    machine = start(MachineSettings(traverse=5000, jobs=(ProgramSpec(),) * 2))
    assert not any(verdicts(machine, 600_000))
    assert machine.totals.utilization < 0.2


def test_fixed_protects_modest_programs_from_the_hog():
    def modest_references(policy):
        hog = PRESETS["hog"]
        machine = MachineReplay().at(hog.plan.then(Change(hog.tick, policy=policy)), 150_000)
        return sum(machine.programs[number].references for number in (2, 3, 4))

    assert modest_references("fixed") > 2 * modest_references("global-lru")


def test_the_eager_scheduler_thrashes_by_itself():
    machine = MachineReplay().at(PRESETS["eager"].plan, 400_000)
    assert machine.thrashing
    assert len(machine.programs) == 16


def test_a_memory_that_holds_the_whole_program_is_enough_however_slow_the_device():
    wide = Trace(np.arange(400_000, dtype=np.int32) // 100, [""] * 4000)
    totals, _ = finish(
        settled(
            MachineSettings(frames=4000, jobs=(ProgramSpec(trace="", repeat=True),)), lambda _: wide
        )
    )
    assert totals.utilization == 1


def test_the_least_memory_that_keeps_the_processor_busy():
    loop = Trace(np.arange(600, dtype=np.int32) % 6, "012345")
    result = finish(memory_needed(loop, traverse=50, window=20))
    assert (result.answer.frames, result.answer.programs) == (6, 1)
    assert all(row.utilization < BUSY for row in result.rows if row.frames < 6)
