"""Every fixed-space policy again, written word for word from its rule in docs/policies.md.

It shares no code with wstui and makes no attempt to be fast. `simulate` is the whole interface.
"""

from dataclasses import dataclass


@dataclass
class Slot:
    page: str
    loaded: int
    stamp: int
    last_used: int = 0
    uses: int = 0
    r: int = 0
    m: int = 0
    counter: int = 0


@dataclass
class Memory:
    frames: int
    period: int | str = 4
    window: int = 4
    bits: int = 8
    ties: str = "fifo"
    keep_counts: bool = False
    load_bit: int = 1

    def __post_init__(self):
        self.slots = []
        self.hand = 0
        self.t = 0
        self.future = []
        self.all_uses = {}
        self.written = []

    def from_hand(self):
        return self.slots[self.hand :] + self.slots[: self.hand]

    def clean(self, slot):
        if slot.m:
            slot.m = 0
            self.written.append(slot.page)

    def tick(self):
        for slot in self.slots:
            slot.counter = slot.counter // 2 + slot.r * 2 ** (self.bits - 1)
            slot.r = 0

    def count(self, slot):
        return self.all_uses[slot.page] if self.keep_counts else slot.uses

    def break_tie(self, slots):
        if self.ties == "lru":
            return min(slots, key=lambda slot: slot.last_used)
        return min(slots, key=lambda slot: slot.loaded)


def lru(memory):
    return min(memory.slots, key=lambda slot: slot.last_used)


def mru(memory):
    return max(memory.slots, key=lambda slot: slot.last_used)


def fifo(memory):
    return min(memory.slots, key=lambda slot: slot.loaded)


def opt(memory):
    unneeded = [slot for slot in memory.slots if slot.page not in memory.future]
    if unneeded:
        return min(unneeded, key=lambda slot: slot.loaded)
    return max(memory.slots, key=lambda slot: memory.future.index(slot.page))


def lfu(memory):
    fewest = min(map(memory.count, memory.slots))
    return memory.break_tie([slot for slot in memory.slots if memory.count(slot) == fewest])


def mfu(memory):
    most = max(map(memory.count, memory.slots))
    return memory.break_tie([slot for slot in memory.slots if memory.count(slot) == most])


def nru(memory):
    lowest = min(2 * slot.r + slot.m for slot in memory.slots)
    return next(slot for slot in memory.from_hand() if 2 * slot.r + slot.m == lowest)


def aging(memory):
    least = min((slot.r, slot.counter) for slot in memory.slots)
    return next(slot for slot in memory.from_hand() if (slot.r, slot.counter) == least)


def clock(memory):
    while True:
        for slot in memory.from_hand():
            if slot.r == 0:
                return slot
            slot.r = 0


def enhanced_clock(memory):
    while True:
        for slot in memory.from_hand():
            if slot.r == 0 and slot.m == 0:
                return slot
        for slot in memory.from_hand():
            if slot.r == 0:
                return slot
            slot.r = 0


def third_chance(memory):
    while True:
        for slot in memory.from_hand():
            if slot.r == 1:
                slot.r = 0
            elif slot.m == 1:
                memory.clean(slot)
            else:
                return slot


def wsclock(memory):
    cleaned = []
    for slot in memory.from_hand():
        if slot.r == 1:
            slot.r = 0
            slot.stamp = memory.t
        elif memory.t - slot.stamp > memory.window:
            if slot.m == 0:
                return slot
            memory.clean(slot)
            cleaned.append(slot)
    clean = [slot for slot in memory.from_hand() if slot.m == 0]
    return (cleaned or clean or memory.from_hand())[0]


_WITHOUT_LAPS = (lru, mru, fifo, opt, lfu, mfu, nru, aging)
RULES = {
    rule.__name__.replace("_", "-"): rule
    for rule in (*_WITHOUT_LAPS, clock, enhanced_clock, third_chance, wsclock)
}


def simulate(name, pages, writes, history=(), victims=(), **settings):
    """For each reference: whether it faults, its victims, and the pages that it writes back.

    `random` has no rule to follow, so it takes the `victims` that it is given.
    """
    memory = Memory(**settings)
    has_ticks = name in ("nru", "aging")
    victims = iter(victims)
    memory.future = [*history, *pages]
    steps = []
    for t in range(1 - len(history), len(pages) + 1):
        memory.t = t
        memory.written = []
        page = memory.future.pop(0)
        held = [slot.page for slot in memory.slots]
        fault = page not in held
        evicted = []
        if not fault:
            slot = memory.slots[held.index(page)]
        elif len(held) < memory.frames:
            slot = Slot(page, loaded=t, stamp=t)
            memory.slots.append(slot)
        else:
            if has_ticks and memory.period == "fault":
                memory.tick()
            number = held.index(next(victims) if name == "random" else RULES[name](memory).page)
            memory.clean(memory.slots[number])
            evicted = [held[number]]
            slot = memory.slots[number] = Slot(page, loaded=t, stamp=t)
            memory.hand = (number + 1) % memory.frames

        slot.last_used = t
        slot.uses += 1
        memory.all_uses[page] = memory.all_uses.get(page, 0) + 1
        slot.r = memory.load_bit if fault and name == "clock" else 1
        if t >= 1 and writes[t - 1]:
            slot.m = 1
        # The timer runs during a history too, so a tick follows its last reference, at t = 0.
        if has_ticks and memory.period != "fault" and t % memory.period == 0:
            memory.tick()
        if t >= 1:
            steps.append((fault, evicted, memory.written))
    return steps
