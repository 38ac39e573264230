"""The machine jumps from event to event. Here its rules are followed a tick at a time."""

from collections import deque

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.small_traces import trace_of
from wstui.machine.experiments import measure
from wstui.machine.settings import MachineSettings, ProgramSpec
from wstui.util.progress import finish


class Ticking:
    def __init__(self, strings, settings):
        self.strings, self.settings = strings, settings
        self.made, self.faults = [0] * len(strings), [0] * len(strings)
        self.ready, self.queue = deque(range(len(strings))), deque()
        # (program, page) pairs, the next to be replaced first.
        self.memory, self.pinned = [], set()
        self.tick = self.turn = self.demand_sum = 0
        self.loading = self.arrives = None

    def wanted(self, program):
        return program, self.strings[program][self.made[program]]

    def find_frame(self, program):
        pool, size = self.memory, self.settings.frames
        if self.settings.policy == "fixed":
            pool, size = [one for one in pool if one[0] == program], size // len(self.strings)
        if len(pool) == size:
            victims = [one for one in pool if one not in self.pinned]
            if not victims:
                return False
            self.memory.remove(victims[0])
        self.memory.append(self.wanted(program))
        self.pinned.add(self.wanted(program))
        return True

    def settle(self):
        """Everything that takes no time."""
        while True:
            if self.loading is not None and self.arrives == self.tick:
                self.ready.append(self.loading)
                self.loading = None
            elif self.loading is None and self.queue and self.find_frame(self.queue[0]):
                self.loading = self.queue.popleft()
                self.arrives = self.tick + self.settings.traverse
            elif self.ready and self.wanted(self.ready[0]) not in self.memory:
                self.queue.append(self.ready.popleft())
                self.turn = 0
            else:
                return

    def refer(self, program):
        page = self.wanted(program)
        self.faults[program] += page in self.pinned
        self.pinned.discard(page)
        if self.settings.policy != "global-fifo":
            self.memory.remove(page)
            self.memory.append(page)
        self.made[program] += 1
        self.turn += 1
        if self.made[program] == len(self.strings[program]):
            self.memory = [one for one in self.memory if one[0] != program]
            self.ready.popleft()
            self.turn = 0
        elif self.turn == self.settings.quantum:
            self.ready.rotate(-1)
            self.turn = 0

    def run(self):
        while unfinished := [i for i, s in enumerate(self.strings) if self.made[i] < len(s)]:
            self.settle()
            self.tick += 1
            if self.ready:
                self.refer(self.ready[0])
            for i in unfinished:
                self.demand_sum += len(
                    set(self.strings[i][: self.made[i]][-self.settings.window :])
                )
        return self


@pytest.mark.parametrize("policy", ["global-lru", "global-fifo", "fixed"])
@given(st.lists(st.text("012345", min_size=1, max_size=40), min_size=1, max_size=4), st.data())
def test_events_give_the_run_that_ticks_do(policy, strings, data):
    least = {"frames": len(strings) if policy == "fixed" else 1, "traverse": 0}
    numbers = {
        name: data.draw(st.integers(least.get(name, 1), 9), name)
        for name in ("frames", "traverse", "window", "quantum")
    }
    settings = MachineSettings(
        policy, jobs=tuple(ProgramSpec(trace=" ".join(s)) for s in strings), **numbers
    )
    found, expected = finish(measure(settings, None, trace_of)), Ticking(strings, settings).run()
    assert found.elapsed == expected.tick
    assert [program.faults for program in found.per_program] == expected.faults
    assert found.mean_demand == expected.demand_sum / expected.tick
