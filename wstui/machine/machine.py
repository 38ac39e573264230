"""The simulation. Nothing here mentions thrashing: it comes of programs waiting for one device."""

from collections import deque
from dataclasses import replace

from wstui.machine.allocators import Allocator, GlobalLru
from wstui.machine.device import Device, Transfer, TransferKind
from wstui.machine.events import Fault, MoveCause, ProgramMove, Reference, Taken
from wstui.machine.load_control import LoadControl
from wstui.machine.memory import Memory
from wstui.machine.metrics import WEIGHED, MachineTotals, Meter
from wstui.machine.program import MemoryFrame, Program
from wstui.machine.settings import MachineSettings, ProgramSpec
from wstui.machine.tape import Excerpt, Tape
from wstui.model.locality import first_segment
from wstui.model.trace import Trace

# The eager scheduler admits a program unless the processor has been at least this busy.
_CONTENT = 0.97


class Machine:
    """Its state is that after `tick` ticks. `changes.py` starts one and alters it."""

    def __init__(self, settings: MachineSettings) -> None:
        self.settings = replace(settings, jobs=(), programs=None)
        self.tick = 0
        self.programs: dict[int, Program] = {}
        self.memory, self.device, self.meter = Memory(settings.frames), Device(), Meter()
        self.allocator: Allocator = GlobalLru(self)
        self.load_control: LoadControl | None = None
        # The programs that could run, the running one first, and its references in this turn.
        self.ready: deque[Program] = deque()
        self._turn = 0
        self.references = self.transferring = self.loads = self.thefts = 0
        # Σw over every program, active or not, and its sum over the ticks so far.
        self.demand = self.demand_sum = 0
        self.last_reference: Reference | None = None
        self.last_fault: Fault | None = None
        self.moves: deque[ProgramMove] = deque(maxlen=16)

    @property
    def totals(self) -> MachineTotals:
        return MachineTotals(self.tick, self.references, self.transferring, self.loads, self.thefts)

    @property
    def done(self) -> bool:
        """Whether no program is left to run."""
        return not (self.ready or self.device.queue or self.device.current)

    @property
    def thrashing(self) -> bool:
        return self.meter.thrashing and not self.done

    def advance(self, until: int) -> None:
        while self.tick < until:
            self.step(until)

    def step(self, until: int) -> None:
        """Go on to the next event, but not past the tick `until`."""
        device, period, start = self.device, self.settings.period, self.tick
        if device.current is None and device.queue:
            self._serve()
        most = min(until - start, period - start % period)
        if device.current is not None:
            most = min(most, device.done - start)
        elif device.queue:
            most = 1  # the device waits for a frame, which any reference may unpin
        transferring = device.current is not None
        if self.ready:
            self._run(most)
        else:
            self.tick += most
            self.demand_sum += self.demand * most
        if transferring:
            self.transferring += self.tick - start
            if self.tick == device.done:
                self._complete()
        if self.tick > start and self.tick % period == 0:
            self._sample()

    def _run(self, most: int) -> None:
        """Give the processor to the first ready program, for at most so many ticks."""
        program = self.ready[0]
        pages = program.tape.ahead(min(most, self.settings.quantum - self._turn))
        others = self.demand - len(program.window.pages)
        made, size_sum = program.run(pages, self.tick)
        if made:
            self.tick += made
            self.references += made
            self._turn += made
            self.demand = others + len(program.window.pages)
            self.demand_sum += others * made + size_sum
            self.last_reference = Reference(self.tick, program.number)
        if made < len(pages):
            self.device.queue.append(Transfer(TransferKind.PAGE, self.ready.popleft()))
        elif program.tape.ended:
            return self._finish(program)
        elif self._turn == self.settings.quantum:
            self.ready.rotate(-1)
        else:
            return None
        self._turn = 0
        return self.load_control.review(program) if self.load_control else None

    def _serve(self) -> None:
        """Start the transfer at the head of the queue, once it has the frames that it needs."""
        device = self.device
        while device.queue and device.current is None:
            transfer = device.queue[0]
            if self._prepare(transfer):
                device.current = device.latest = device.queue.popleft()
                device.done = self.tick + self.settings.traverse
                if device.done == self.tick:
                    self._complete()
            elif device.queue and device.queue[0] is transfer:
                return

    def _prepare(self, transfer: Transfer) -> bool:
        if transfer.kind is TransferKind.PAGE:
            return self._fetch(transfer.program)
        if transfer.kind is TransferKind.SWAP_IN:
            return self._swap_in(transfer.program)
        # The device does one thing at a time, so nobody can fill these frames before it has done.
        self.memory.release_all(transfer.program)
        return True

    def _fetch(self, program: Program) -> bool:
        taken = None
        if self.allocator.must_replace(program):
            victim = self.allocator.victim(program)
            if victim is None:
                return False
            taken = self.evict(victim)
            self.thefts += taken.needed
        page = program.pinned = program.tape.ahead(1)[0]
        frame = self.memory.place(program, page, self.tick)
        self.loads += 1
        self.last_fault = Fault(self.tick, program.number, page, frame.number, taken)
        return True

    def _swap_in(self, program: Program) -> bool:
        assert self.load_control is not None
        pages = list(program.space)[-self.memory.size :]
        self.memory.release_all(program)
        while self.memory.free < len(pages):
            spare = self.load_control.spare()
            if spare is None:
                self.load_control.shed()
                return False
            self.evict(spare)
        for page in pages:
            self.memory.place(program, page, self.tick)
        return True

    def _complete(self) -> None:
        transfer, self.device.current = self.device.current, None
        if transfer is not None and transfer.kind is not TransferKind.SWAP_OUT:
            self.ready.append(transfer.program)

    def _sample(self) -> None:
        totals, settings = self.totals, self.settings
        self.meter.sample(totals, len(self.programs), settings.policy)
        due = self.meter.taken % WEIGHED == 0
        room = len(self.programs) < min(settings.eager, settings.most_programs)
        if due and room and self.meter.recent(totals).utilization < _CONTENT:
            self.moves.append(
                ProgramMove(self.tick, self.admit(ProgramSpec()).number, MoveCause.IDLE, 0)
            )
            self.settle()

    def _finish(self, program: Program) -> None:
        self.moves.append(ProgramMove(self.tick, program.number, MoveCause.END, len(program.space)))
        self.stop(program)
        if self.load_control:
            self.load_control.review()

    def is_pinned(self, frame: MemoryFrame) -> bool:
        return self.programs[frame.owner].pinned == frame.page

    def evict(self, frame: MemoryFrame) -> Taken:
        owner = self.programs[frame.owner]
        self.memory.release(owner, frame.page)
        needed = frame.page in owner.window.pages
        if needed:
            owner.losses.append((owner.references, frame.page))
        return Taken(owner.number, frame.page, needed)

    def unready(self, program: Program) -> None:
        if program in self.ready:
            if program is self.ready[0]:
                self._turn = 0
            self.ready.remove(program)

    def admit(self, job: ProgramSpec, trace: Trace | None = None) -> Program:
        """Start a program, which holds no page yet."""
        number = max(self.programs, default=0) + 1
        if trace is None:
            tape = Tape(first_segment(replace(job.recipe, seed=self.settings.seed), number))
        else:
            tape = Tape(Excerpt(trace.references, job.skip, job.repeat))
        program = self.programs[number] = Program(number, job, tape, self.settings.window)
        program.configure(self.settings)
        if tape.ended:
            program.finished = True
        else:
            (self.load_control.inactive if self.load_control else self.ready).append(program)
        return program

    def stop(self, program: Program) -> None:
        """A program leaves the processor, the device and memory, for good."""
        self.unready(program)
        self.device.withdraw(program, *TransferKind)
        if self.device.serving(program):
            self.device.current = None
        if self.load_control:
            self.load_control.forget(program)
        self.memory.release_all(program)
        self.demand -= len(program.window.pages)
        program.finish()

    def settle(self) -> None:
        """Make the programs fit, after their number or the settings have changed."""
        while (frame := self.allocator.surplus()) is not None:
            owner = self.programs[frame.owner]
            if self.is_pinned(frame):  # it will fault again
                owner.pinned = None
            self.evict(frame)
        self.memory.close_up()
        self.demand = sum(len(program.window.pages) for program in self.programs.values())
        if self.load_control:
            self.load_control.review()
