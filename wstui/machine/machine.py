"""The simulation's main loop.

Programs take turns on the processor. One that faults waits for the paging device while the others
run. Nothing here causes thrashing on purpose: it happens when every program is waiting.

For speed, `step` jumps from one event to the next: a fault, the end of a turn, the end of a
transfer or the end of a sample. The result is the same as going one tick at a time.

The machine and its parts have slots. Rewinding pickles them, and Python is much slower to read the
attributes of an ordinary object once it has been pickled.
"""

from dataclasses import dataclass, field, replace

from wstui.machine.allocators import Allocator, GlobalLru
from wstui.machine.device import Transfer, TransferKind
from wstui.machine.load_control import LoadControl
from wstui.machine.memory import Memory
from wstui.machine.metrics import RECENT_SAMPLES, MachineTotals, Meter
from wstui.machine.policies import MACHINE_POLICIES
from wstui.machine.program import MemoryFrame, Program
from wstui.machine.settings import MachineSettings, ProgramSpec
from wstui.machine.state import Eviction, Fault, LatestReference, MachineState, MoveCause
from wstui.machine.stream import ReferenceStream, TraceSegment
from wstui.machine.window import SlidingWindow
from wstui.model.locality import first_segment
from wstui.model.trace import Trace

# The eager scheduler admits another program while recent utilization is below this.
_ADMIT_BELOW_UTILIZATION = 0.97


@dataclass(slots=True, eq=False)
class Machine(MachineState):
    """A machine that can be run. Use `changes.start` to make one with its programs in place."""

    settings: MachineSettings
    allocator: Allocator = field(init=False)
    # The same object as the allocator, if that is one that controls the load.
    load_control: LoadControl | None = None
    meter: Meter = field(default_factory=Meter)
    # Running totals, as in MachineTotals.
    references: int = 0
    device_busy_ticks: int = 0
    loads: int = 0
    working_set_evictions: int = 0
    # Σw over every program, active or not, and its sum over the ticks so far.
    demand: int = 0
    demand_sum: int = 0
    last_reference: LatestReference | None = None
    last_fault: Fault | None = None

    def __post_init__(self) -> None:
        self.settings = replace(self.settings, jobs=(), programs=None)
        self.memory = Memory(self.settings.frames)
        self.time_slice = self.settings.time_slice
        self.allocator = GlobalLru(self)

    @property
    def totals(self) -> MachineTotals:
        return MachineTotals(
            self.tick,
            self.references,
            self.device_busy_ticks,
            self.loads,
            self.working_set_evictions,
        )

    @property
    def recent_totals(self) -> MachineTotals:
        """What has been done over the last few samples."""
        return self.meter.recent(self.totals)

    @property
    def done(self) -> bool:
        """Whether no program is left to run."""
        return not (self.ready or self.device.queue or self.device.current)

    @property
    def thrashing(self) -> bool:
        return self.meter.thrashing and not self.done

    def advance(self, until: int) -> None:
        """Run until so many ticks have passed in all."""
        while self.tick < until:
            self.step(until)

    def step(self, until: int) -> None:
        """Go on to the next event, but not past the tick `until`."""
        device = self.device
        period = self.settings.period
        start = self.tick
        if device.current is None and device.queue:
            self._start_transfer()
        device_is_busy = device.current is not None

        end = start + period - start % period
        if until < end:
            end = until
        if device_is_busy and device.done_at < end:
            end = device.done_at
        elif not device_is_busy and device.queue:
            end = start + 1  # the device waits for a frame, which any reference may unpin
        ticks = end - start

        if self.ready:
            self._run_program(ticks)
        else:
            self.tick += ticks
            self.demand_sum += self.demand * ticks

        if device_is_busy:
            self.device_busy_ticks += self.tick - start
            if self.tick == device.done_at:
                self._complete_transfer()
        if self.tick > start and self.tick % period == 0:
            self.meter.sample(self.totals, len(self.programs), self.settings.policy)
            self._admit_if_idle()

    # The processor

    def _run_program(self, ticks: int) -> None:
        """Give the processor to the first ready program, for at most so many ticks."""
        program = self.ready[0]
        quantum = self.settings.quantum
        pages = program.stream.ahead(min(ticks, quantum - self.references_this_turn))
        demand_of_others = self.demand - len(program.window.pages)
        made, size_sum = program.run(pages, self.tick)
        if made:
            self.tick += made
            self.references += made
            self.references_this_turn += made
            self.demand = demand_of_others + len(program.window.pages)
            self.demand_sum += demand_of_others * made + size_sum
            self.last_reference = LatestReference(self.tick, program.number)

        if made < len(pages):  # a page fault
            self.ready.popleft()
            self.device.queue.append(Transfer(TransferKind.PAGE, program))
            self._end_turn(program)
        elif program.stream.ended:
            self._finish(program)
        elif self.references_this_turn == quantum:
            self.ready.rotate(-1)
            self._end_turn(program)

    def _end_turn(self, program: Program) -> None:
        self.references_this_turn = 0
        if self.load_control:
            self.load_control.review(self, program)

    def _finish(self, program: Program) -> None:
        self.record_move(program, MoveCause.END)
        self.stop(program)
        if self.load_control:
            self.load_control.review(self)

    # The paging device

    def _start_transfer(self) -> None:
        """Start the transfer at the head of the queue, once it has the frames that it needs."""
        device = self.device
        while device.queue and device.current is None:
            transfer = device.queue[0]
            if self._prepare_frames(transfer):
                device.current = device.latest = device.queue.popleft()
                device.done_at = self.tick + self.settings.traverse
                if device.done_at == self.tick:
                    self._complete_transfer()
            elif device.queue and device.queue[0] is transfer:
                return  # it must wait, and load control has put no swap-out ahead of it

    def _prepare_frames(self, transfer: Transfer) -> bool:
        """Fill or free a transfer's frames. Returns False if it must wait for some."""
        if transfer.kind is TransferKind.PAGE:
            return self._load_page(transfer.program)
        if transfer.kind is TransferKind.SWAP_IN:
            return self._swap_in(transfer.program)
        # A swap-out can free its frames at once: the device fills no other until it is over.
        self.memory.release_all(transfer.program)
        return True

    def _load_page(self, program: Program) -> bool:
        eviction = None
        if self.allocator.must_replace(self, program):
            victim = self.allocator.victim(self, program)
            if victim is None:
                return False
            eviction = self._evict(victim)
            if eviction.needed:
                self.working_set_evictions += 1
        page = program.pinned = program.stream.next_page()
        frame = self.memory.place(program, page, self.tick)
        self.loads += 1
        self.last_fault = Fault(self.tick, program.number, page, frame.number, eviction)
        return True

    def _swap_in(self, program: Program) -> bool:
        assert self.load_control is not None  # nothing else asks for a swap
        pages = list(program.space)[-self.memory.size :]
        self.memory.release_all(program)
        while self.memory.free < len(pages):
            unneeded = self.load_control.unneeded_frame()
            if unneeded is None:
                self.load_control.swap_out_for_frames(self)
                return False
            self._evict(unneeded)
        for page in pages:
            self.memory.place(program, page, self.tick)
        return True

    def _evict(self, frame: MemoryFrame) -> Eviction:
        owner = self.programs[frame.owner]
        self.memory.release(owner, frame.page)
        needed = frame.page in owner.window.pages
        if needed:
            owner.lost_pages.append((owner.references, frame.page))
        return Eviction(owner.number, frame.page, needed)

    def _complete_transfer(self) -> None:
        transfer = self.device.current
        self.device.current = None
        if transfer is not None and transfer.kind is not TransferKind.SWAP_OUT:
            self.ready.append(transfer.program)

    # Starting and stopping programs

    def _admit_if_idle(self) -> None:
        """The eager scheduler: every few samples, it adds a program if the processor has idled."""
        is_due = self.meter.samples_taken % RECENT_SAMPLES == 0
        has_room = len(self.programs) < min(self.settings.eager, self.settings.most_programs)
        if is_due and has_room and self.recent_totals.utilization < _ADMIT_BELOW_UTILIZATION:
            self.record_move(self.admit(ProgramSpec()), MoveCause.IDLE)
            self.rebalance()

    def admit(self, job: ProgramSpec, trace: Trace | None = None) -> Program:
        """Start a program, which holds no page yet. Without a trace, its string is generated."""
        number = max(self.programs, default=0) + 1
        if trace is None:
            recipe = replace(job.recipe, seed=self.settings.seed)
            stream = ReferenceStream(first_segment(recipe, number))
        else:
            stream = ReferenceStream(TraceSegment(trace.references, job.skip, job.repeat))
        program = Program(number, job, stream, SlidingWindow(self.settings.window))
        self.configure(program)
        self.programs[number] = program
        if stream.ended:
            program.finished = True
        elif self.load_control:
            self.load_control.inactive.append(program)
        else:
            self.ready.append(program)
        return program

    def configure(self, program: Program) -> None:
        """Give a program the machine's T and policy. A controller starts from its working set."""
        settings = self.settings
        program.window.resize(settings.window)
        policy = MACHINE_POLICIES[settings.policy]
        controller = None
        if policy.controller is not None:
            pages = program.working_set
            controller = policy.controller(settings.window, settings.m1, settings.m2, pages)
        program.set_controller(controller)

    def stop(self, program: Program) -> None:
        """Take a program off the processor, off the device and out of memory, for good."""
        self.remove_from_ready(program)
        self.device.withdraw(program, *TransferKind)
        if self.device.is_serving(program):
            self.device.current = None
        if self.load_control:
            self.load_control.forget(program)
        self.memory.release_all(program)
        self.demand -= len(program.window.pages)
        program.finish()

    def rebalance(self) -> None:
        """Make the programs fit in memory, after their number or the settings have changed."""
        while (frame := self.allocator.surplus_frame(self)) is not None:
            if self.is_pinned(frame):
                self.programs[frame.owner].pinned = None  # it will fault again
            self._evict(frame)
        self.memory.compact()
        self.demand = sum(len(program.window.pages) for program in self.programs.values())
        if self.load_control:
            self.load_control.review(self)
