"""One running process, as Linux shows it in /proc: its CPU time and the use bits of its pages.

    process = Process(pid)
    process.clear_use_bits()
    ...                          # let it run for one window
    process.mappings()           # the pages that it has used since

Nothing here stops or signals the process.
"""

import ctypes
import mmap
import os
import re
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from wstui.util.errors import InputError

PAGE_BYTES = mmap.PAGESIZE

# The commands that /proc/PID/clear_refs takes. The processor sets a use bit only for a page that
# is not in its TLB, so without the second, which empties the TLB, the busiest pages are missed.
_CLEAR_USE_BITS = b"1"
_CLEAR_SOFT_DIRTY_BITS = b"4"
_KERNEL_THREAD_FLAG = 0x00200000
_TEST_PAGES = 64

# A mapping's first line in /proc/PID/smaps: addresses, permissions, offset, device, inode, name.
_MAPPING_LINE = re.compile(rb"^([0-9a-f]+)-[0-9a-f]+ \S+ \S+ \S+ \d+ *(.*)$", re.MULTILINE)
_RESIDENT = re.compile(rb"\nRss: +(\d+)")
_REFERENCED = re.compile(rb"\nReferenced: +(\d+)")
_PEAK = re.compile(rb"\nVmHWM:\s+(\d+)")
_HUGE = re.compile(rb"\n(?:AnonHugePages|ShmemPmdMapped|FilePmdMapped|\w+_Hugetlb): +[1-9]")


class ProcessGoneError(Exception):
    """The process has exited."""


class Mapping(NamedTuple):
    """A part of an address space: a file, the heap, the stack or a block with no name."""

    name: str
    # The pages that have been used since the use bits were cleared.
    pages: int
    resident_pages: int
    has_huge_pages: bool = False


class Status(NamedTuple):
    """What is needed of /proc/PID/stat."""

    name: str
    runnable: bool
    parent: int
    session: int
    is_kernel_thread: bool
    # A process that is exiting, or has exited, has none.
    has_memory: bool
    # Where its code and its stack start. They change when it executes another program.
    layout: tuple[int, int]


def parse_status(text: bytes) -> Status:
    # The name is in brackets, and may itself hold brackets and spaces.
    start, _, rest = text.rpartition(b")")
    # Numbered as in `man 5 proc`.
    field = dict(enumerate(rest.split(), 3))
    return Status(
        name=_decoded(start.partition(b"(")[2]),
        runnable=field[3] == b"R",
        parent=int(field[4]),
        session=int(field[6]),
        is_kernel_thread=bool(int(field[9]) & _KERNEL_THREAD_FLAG),
        has_memory=int(field[23]) > 0,
        layout=(int(field[26]), int(field[28])),
    )


def parse_mappings(smaps: bytes) -> list[Mapping]:
    """The mappings that hold pages, the most used first. The parts of one file are added up."""
    by_name: dict[str, Mapping] = {}
    for _, part in _parts(smaps):
        so_far = by_name.get(part.name, Mapping(part.name, 0, 0))
        by_name[part.name] = Mapping(
            part.name,
            so_far.pages + part.pages,
            so_far.resident_pages + part.resident_pages,
            so_far.has_huge_pages or part.has_huge_pages,
        )
    held = [found for found in by_name.values() if found.resident_pages or found.has_huge_pages]
    return sorted(held, key=lambda found: (-found.pages, -found.resident_pages))


def _parts(smaps: bytes) -> Iterator[tuple[int, Mapping]]:
    """Each entry of smaps, with the address at which it starts."""
    _, *pieces = _MAPPING_LINE.split(smaps)
    for address, name, counts in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        part = Mapping(
            name=_decoded(name) or f"[anonymous {address.decode()}]",
            pages=_pages(_REFERENCED, counts),
            resident_pages=_pages(_RESIDENT, counts),
            has_huge_pages=bool(_HUGE.search(counts)),
        )
        yield int(address, 16), part


def _pages(pattern: re.Pattern[bytes], counts: bytes) -> int:
    kibibytes = pattern.search(counts)
    return int(kibibytes[1]) * 1024 // PAGE_BYTES if kibibytes else 0


def _decoded(name: bytes) -> str:
    return name.decode("utf-8", "backslashreplace")


class Process:
    """Its methods raise ProcessGoneError once it has exited, and InputError if Linux refuses."""

    def __init__(self, pid: int) -> None:
        self.pid = pid
        # An open folder stays with this process, even if a later one is given the same number.
        with self._explaining_errors():
            self._folder = os.open(f"/proc/{pid}", os.O_RDONLY | os.O_DIRECTORY)
        # The folder of a thread that is still running, if the first thread is not.
        self._thread = ""

    def close(self) -> None:
        os.close(self._folder)

    def status(self) -> Status:
        with self._explaining_errors():
            for thread in self._threads():
                with suppress(FileNotFoundError, ProcessLookupError):
                    status = parse_status(self._read(thread + "stat"))
                    if status.is_kernel_thread:
                        raise InputError(
                            f"process {self.pid} is a part of the kernel, and has no pages of its "
                            "own to measure"
                        )
                    if status.has_memory:
                        self._thread = thread
                        return status
        raise ProcessGoneError

    def _threads(self) -> Iterator[str]:
        """The threads share their memory, so any that is running can speak for them all."""
        yield ""
        for number in os.listdir(f"/proc/self/fd/{self._folder}/task"):  # noqa: PTH208
            yield f"task/{number}/"

    def is_running(self) -> bool:
        try:
            self.status()
        except ProcessGoneError:
            return False
        return True

    def cpu_seconds(self) -> float:
        """The time for which all its threads have run, those that have ended included."""
        # This is the clock that clock_getcpuclockid(3) names, a function that Python lacks.
        clock = (~self.pid << 3) | 2
        try:
            return time.clock_gettime(clock)
        except OSError:
            raise ProcessGoneError from None

    def check_permission(self) -> None:
        with self._using_memory():
            os.close(self._open(self._thread + "smaps", os.O_RDONLY))
            os.close(self._open(self._thread + "clear_refs", os.O_WRONLY))

    def clear_use_bits(self) -> None:
        with self._using_memory():
            file = self._open(self._thread + "clear_refs", os.O_WRONLY)
            try:
                os.write(file, _CLEAR_USE_BITS)
                os.write(file, _CLEAR_SOFT_DIRTY_BITS)
            finally:
                os.close(file)

    def mappings(self) -> list[Mapping]:
        with self._using_memory():
            smaps = self._read(self._thread + "smaps")
        # A process that exits during the reading leaves it cut short, with no error.
        self.status()
        return parse_mappings(smaps)

    def peak_pages(self) -> int:
        """Its largest resident size since it started. Linux notes even a peak that is brief."""
        with self._using_memory():
            return _pages(_PEAK, self._read(self._thread + "status"))

    def _open(self, name: str, flags: int) -> int:
        return os.open(name, flags, dir_fd=self._folder)

    def _read(self, name: str) -> bytes:
        with os.fdopen(self._open(name, os.O_RDONLY), "rb") as file:
            return file.read()

    @contextmanager
    def _using_memory(self) -> Iterator[None]:
        self.status()
        with self._explaining_errors():
            try:
                yield
            except PermissionError:
                # The files of a process that has just exited belong to root.
                self.status()
                raise

    @contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except (FileNotFoundError, ProcessLookupError):
            raise ProcessGoneError from None
        except PermissionError:
            raise InputError(
                f"you have no permission to watch process {self.pid}. You can watch only your own "
                "processes, and not one that has extra privileges or that hides its memory"
            ) from None
        except OSError as error:
            raise InputError(f"cannot watch process {self.pid}: {error.strerror}") from None


def process_of_thread(number: int) -> int:
    """The process that a thread belongs to. Tools such as htop list threads as if they were one."""
    with suppress(OSError):
        found = re.search(rb"\nTgid:\s+(\d+)", Path(f"/proc/{number}/status").read_bytes())
        if found:
            return int(found[1])
    return number


def check_system() -> None:
    """Raise an InputError unless use bits can be cleared and read here, as tried on wstui's own."""
    instead = "wstui record gives a program's references in another way"
    if sys.platform != "linux":
        raise InputError(f"watching a process needs Linux, and this is another system; {instead}")
    try:
        after_clearing, after_use = _try_use_bits()
    except (OSError, InputError, ProcessGoneError):
        raise InputError(
            "this system does not support watching: its kernel, or a sandbox, does not offer "
            f"/proc/PID/clear_refs and /proc/PID/smaps; {instead}"
        ) from None
    if after_clearing > _TEST_PAGES // 4 or after_use < _TEST_PAGES * 3 // 4:
        raise InputError(
            "this system does not support watching: its use bits do not work, so the sizes would "
            f"be wrong. Of {_TEST_PAGES} pages, it counted {after_clearing} when none was used and "
            f"{after_use} when all were; {instead}"
        )


def _try_use_bits() -> tuple[int, int]:
    """The pages of a test block that count as used just after clearing, and after using all."""
    process = Process(os.getpid())
    block = mmap.mmap(-1, _TEST_PAGES * PAGE_BYTES)
    address = ctypes.addressof(ctypes.c_char.from_buffer(block))

    def use_every_page() -> None:
        block[::PAGE_BYTES] = bytes(_TEST_PAGES)

    def pages_used() -> int:
        parts = dict(_parts(Path("/proc/self/smaps").read_bytes()))
        return parts[address].pages if address in parts else 0

    try:
        use_every_page()
        process.clear_use_bits()
        after_clearing = pages_used()
        use_every_page()
        return after_clearing, pages_used()
    finally:
        block.close()
        process.close()
