"""A program whose working set is known: `python phases.py PHASES SECONDS`.

Each phase lasts so many seconds of CPU time, and writes again and again to its own part of one
mapping. At the end it prints how many pages it wrote to in each second of wall time.
"""

import mmap
import os
import sys
import time

NAME = "known-phases"
# No two add up to a third, so a window that spans two phases cannot pass for exact.
SIZES = (300, 3100, 1200)


def main(phases: int, seconds: float) -> None:
    file = os.memfd_create(NAME)
    os.ftruncate(file, sum(SIZES) * mmap.PAGESIZE)
    memory = mmap.mmap(file, 0)
    started = time.perf_counter()
    writes = 0
    for phase in range(phases):
        index = phase % len(SIZES)
        size = SIZES[index]
        first = sum(SIZES[:index]) * mmap.PAGESIZE
        one_byte_a_page = slice(first, first + size * mmap.PAGESIZE, mmap.PAGESIZE)
        values = bytes(size)
        until = time.process_time() + seconds
        while time.process_time() < until:
            memory[one_byte_a_page] = values
            writes += size
    print(writes / (time.perf_counter() - started))


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]))
