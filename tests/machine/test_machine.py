import re
import weakref
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wstui.machine import allocators
from wstui.machine.changes import apply, start
from wstui.machine.device import TransferKind
from wstui.machine.experiments import measure, outcome
from wstui.machine.policies import MACHINE_POLICIES, MachinePolicy
from wstui.machine.replay import MachineReplay, Snapshot
from wstui.machine.settings import POLICIES, Change, MachinePlan, MachineSettings, ProgramSpec
from wstui.model import definitions
from wstui.model.locality import Recipe
from wstui.model.trace import Trace
from wstui.util.errors import InputError
from wstui.util.progress import finish


def typed(text):
    """A job's name is its string here, with any history before a slash."""
    history, _, string = text.rpartition("/")
    references, history = (np.array(list(map(int, part)), np.int32) for part in (string, history))
    return Trace(references, "0123456789", history)


def run(policy, texts, **fields):
    jobs = tuple(ProgramSpec(trace=text) for text in texts)
    return finish(measure(MachineSettings(policy, jobs=jobs, **fields), None, typed))


def queue_faults(string, frames, renew, history=""):
    """LRU if a hit renews a page, else FIFO."""
    held, faults = [], 0
    for t, page in enumerate(history + string):
        faults += page not in held and t >= len(history)
        if renew or page not in held:
            held = [*(other for other in held if other != page), page][-frames:]
    return faults


def clock_faults(string, frames):
    ring, bits, hand, faults = [None] * frames, {}, 0, 0
    for page in string:
        if page not in ring:
            while bits.get(ring[hand]):
                bits[ring[hand]], hand = False, (hand + 1) % frames
            ring[hand], hand, faults = page, (hand + 1) % frames, faults + 1
        bits[page] = True
    return faults


strings = st.text("0123456", min_size=1, max_size=50)
crowds = st.lists(strings, min_size=1, max_size=4)
frames, traverses, windows = st.integers(1, 9), st.integers(0, 7), st.integers(1, 12)
timing = st.fixed_dictionaries(
    {"traverse": traverses, "quantum": st.integers(1, 9), "time_slice": st.integers(1, 30)}
)
jobs = st.one_of(
    st.builds(ProgramSpec, trace=strings, repeat=st.booleans()),
    st.builds(ProgramSpec, trace=st.tuples(strings, strings).map("/".join)),
    st.just(ProgramSpec(Recipe(pages=9, size=3, kept=1, residence=300))),
)


@st.composite
def plans(draw):
    """Any machine under any changes, less those that it refuses."""
    first = MachineSettings(
        draw(st.sampled_from([policy for policy in POLICIES if policy != "fixed"])),
        draw(frames),
        window=draw(windows),
        jobs=tuple(draw(st.lists(jobs, max_size=5))),
        sample=7,
        m1=0.4,
        m2=0.2,
        **draw(timing),
    )
    plan, machine = MachinePlan(first), start(first, typed)
    for tick in sorted(draw(st.lists(st.integers(0, 120), max_size=8))):
        change = Change(
            tick,
            draw(st.none() | st.sampled_from(POLICIES)),
            draw(st.none() | frames),
            draw(st.none() | traverses),
            draw(st.none() | windows),
            remove=tuple(draw(st.lists(st.integers(1, 4), max_size=1))),
            add=tuple(draw(st.lists(jobs, max_size=2))),
        )
        machine.advance(tick)
        before = state(machine)
        try:
            apply(machine, change, typed)
            plan = plan.then(change)
        except InputError:
            assert state(machine) == before
    return plan


def state(machine):
    device, control = machine.device, machine.load_control
    return repr(
        [
            outcome(machine),
            machine.totals,
            machine.memory.frames,
            [(p.name, p.held, p.space, p.pinned, p.lost_pages) for p in machine.programs.values()],
            [p.name for p in machine.ready],
            [(t.kind, t.program.name) for t in (device.current, *device.queue) if t],
            control and [[p.name for p in group] for group in (control.active, control.inactive)],
            [machine.last_fault, machine.last_reference, machine.moves, machine.meter.samples],
            machine.thrashing,
        ]
    )


@given(strings, frames, timing)
def test_alone_a_program_faults_as_the_textbook_rule_does(string, size, timing):
    for policy, expected in (
        ("global-lru", queue_faults(string, size, renew=True)),
        ("global-fifo", queue_faults(string, size, renew=False)),
        ("global-clock", clock_faults(string, size)),
    ):
        result = run(policy, [string], frames=size, **timing)
        assert result.per_program[0].faults == expected
        assert result.elapsed == len(string) + expected * timing["traverse"]


@given(strings, strings, frames, windows)
def test_a_history_runs_but_is_not_counted(history, string, size, window):
    result = run("global-lru", [f"{history}/{string}"], frames=size, window=window, traverse=0)
    k, (program,) = len(string), result.per_program
    assert program.faults == queue_faults(string, size, True, history)
    assert program.missing == round(k * definitions.missing_rate(string, k, window, history))
    assert result.mean_demand == pytest.approx(definitions.mean_size(string, k, window, history))


@given(crowds, st.integers(4, 14), timing)
def test_under_fixed_faults_do_not_depend_on_the_neighbours(texts, size, timing):
    result = run("fixed", texts, frames=size, **timing)
    expected = [queue_faults(text, size // len(texts), renew=True) for text in texts]
    assert [program.faults for program in result.per_program] == expected


@given(crowds, frames, windows, timing)
def test_under_working_set_only_missing_references_fault(texts, size, window, timing):
    result = run("working-set", texts, frames=size, window=window, **timing)
    for text, program in zip(texts, result.per_program, strict=True):
        k = len(text)
        assert program.references == k
        assert program.missing == round(k * definitions.missing_rate(text, k, window))
        if all(len(definitions.working_set(text, t + 1, window)) <= size for t in range(k)):
            assert program.faults <= program.missing


def test_a_page_that_left_its_working_set_is_reclaimed_without_a_fault():
    (program,) = run("working-set", ["12341234"], frames=4, window=1).per_program
    assert (program.missing, program.faults) == (8, 4)


def test_a_program_too_large_for_memory_runs_alone_under_lru():
    (program,) = run("working-set", ["1234512145"], frames=3, window=9).per_program
    assert program.faults == queue_faults("1234512145", 3, renew=True)


def test_a_swap_takes_one_traverse_and_its_pages_are_not_faults():
    result = run("working-set", ["123" * 20] * 2, frames=3, window=3, traverse=10, time_slice=999)
    assert [program.faults for program in result.per_program] == [3, 3]
    # Six pages; P2 goes out once and comes back once.
    assert result.device_utilization * result.elapsed == pytest.approx(80)


def check_invariants(machine):
    memory, device, control = machine.memory, machine.device, machine.load_control
    programs = list(machine.programs.values())
    held = [frame for program in programs for frame in program.held.values()]
    assert sorted(frame.number for frame in held) == sorted(memory.frames)
    assert all(0 <= number < memory.size for number in memory.frames)
    assert machine.demand == sum(len(program.working_set) for program in programs)
    waiting = [
        t.program for t in (device.current, *device.queue) if t and t.kind != TransferKind.SWAP_OUT
    ]
    places = [*machine.ready, *waiting, *(control.inactive if control else ())]
    assert sorted(p.number for p in places) == [p.number for p in programs if not p.finished]
    for program in programs:
        assert program.pinned is None or program.pinned in program.held
        assert not (program.finished and program.held)
        if machine.settings.policy == "fixed":
            assert len(program.held) <= memory.size // len(programs)
        if program.job.trace and not program.finished:
            history, _, string = program.job.trace.rpartition("/")
            t, window = program.references, machine.settings.window
            expected = definitions.working_set(string * (t + 1), t, window, history)
            assert set(map(str, program.working_set)) == expected


@given(plans())
def test_whatever_is_changed_the_invariants_hold_and_everyone_progresses(plan):
    machine = start(plan.settings, typed)
    for tick in range(140):
        machine.advance(tick)
        for change in plan.changes:
            if change.tick == tick:
                apply(machine, change, typed)
        check_invariants(machine)
        fault = machine.last_fault
        if machine.settings.policy == "working-set" and fault and fault.tick == tick - 1:
            changed = any(change.tick == tick for change in plan.changes)
            stolen = (
                fault.eviction and fault.eviction.needed and fault.eviction.program != fault.program
            )
            assert changed or not stolen
    before = {program: program.references for program in machine.programs.values()}
    while any(p.references == made and not p.finished for p, made in before.items()):
        machine.step(100_000)
        assert machine.tick < 100_000


@given(plans(), st.lists(st.integers(0, 160), min_size=1, max_size=8))
def test_the_state_depends_only_on_the_plan_and_the_tick(plan, ticks):
    wandering = MachineReplay(typed)
    for tick in ticks:
        assert state(wandering.at(plan, tick)) == state(MachineReplay(typed).at(plan, tick))


@settings(max_examples=settings().max_examples // 2)
@given(plans(), st.integers(1, 150))
def test_advancing_tick_by_tick_equals_advancing_at_once(plan, ticks):
    slow = MachineReplay(typed).at(plan, 60)
    fast = Snapshot(slow).restore()
    fast.advance(60 + ticks)
    for tick in range(61, 61 + ticks):
        slow.advance(tick)
    assert state(slow) == state(fast)


def test_a_change_after_a_rewind_drops_the_later_ones():
    timeline = MachineReplay()
    plan = MachinePlan().then(Change(5000, frames=10))
    timeline.at(plan, 9000)
    other = plan.then(Change(3000, policy="fixed"))
    assert other.changes == (Change(3000, policy="fixed"),)
    assert state(timeline.at(other, 9000)) == state(MachineReplay().at(other, 9000))


def test_checkpoints_are_bounded_and_still_cover_the_run():
    timeline, plan = MachineReplay(), MachinePlan(MachineSettings(jobs=(ProgramSpec(),)))
    for tick in range(0, 60_001, 200):
        timeline.at(plan, tick)
    ticks = sorted(checkpoint.tick for checkpoint in timeline.checkpoints)
    assert len(ticks) <= 64
    assert (ticks[0], ticks[-2:]) == (0, [59_800, 60_000])
    assert max(np.diff(ticks)) < 10_000


@pytest.mark.parametrize("policy", POLICIES)
def test_copies_of_a_machine_leave_nothing_behind(policy):
    machine = start(MachineSettings(policy))
    machine.advance(5000)
    array = machine.programs[1].stream.behind(1).base
    for _ in range(3):
        # A machine has slots and takes no weak reference, but its meter lives just as long.
        discarded, machine = weakref.ref(machine.meter), Snapshot(machine).restore()
        assert discarded() is None
        assert machine.programs[1].stream.behind(1).base is array


def test_a_generated_program_depends_only_on_the_seed_and_its_number():
    def second(settings):
        return start(settings).programs[2].stream.ahead(200)

    base = MachineSettings()
    assert second(base) == second(
        MachineSettings("fixed", 9, jobs=(ProgramSpec(Recipe("loop")), ProgramSpec()))
    )
    assert second(base) != second(replace(base, seed=2))


def test_a_trace_longer_than_the_stream_keeps_is_run_in_full():
    string = "".join(str(t * t // 7 % 10) for t in range(9000))
    (program,) = run("global-lru", [string], frames=7, quantum=5000).per_program
    assert (program.references, program.faults) == (9000, queue_faults(string, 7, renew=True))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"policy": "lru"}, "policy"),
        ({"frames": 0}, "frames"),
        ({"traverse": -1}, "traverse"),
        ({"window": 0}, "window"),
        ({"m1": 0.01, "m2": 0.01}, "m2"),
        ({"policy": "fixed", "frames": 3}, "4 programs cannot share 3 frames"),
        ({"jobs": (ProgramSpec(),) * 257}, "at most 256"),
    ],
)
def test_impossible_settings_are_refused_by_name(fields, cause):
    with pytest.raises(InputError, match=cause):
        MachineSettings(**fields)


def test_the_manuals_new_policy_needs_only_a_class_and_a_row(monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/machine.md").read_text(encoding="utf-8")
    definition, row = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    names = {"Allocator": allocators.Allocator, "MachinePolicy": MachinePolicy}
    exec(definition, names)
    monkeypatch.setitem(MACHINE_POLICIES, *eval(f"{{{row}}}", names).popitem())
    # After the first three, MRU faults on the 4, the second 3 and the third 2. LRU always faults.
    assert run("global-mru", ["123412341234"], frames=3).faults == 6
    assert run("global-lru", ["123412341234"], frames=3).faults == 12
