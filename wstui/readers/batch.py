"""The arrays that the readers work in. A reader hands each `Batch` to its `Builder`."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

# Addresses, or the keys that a `Vocabulary` gives to pages.
Keys: TypeAlias = NDArray[np.uint64]
Flags: TypeAlias = NDArray[np.bool_]
# Positions in some text or in another array.
Indices: TypeAlias = NDArray[np.intp]

NO_KEYS: Keys = np.zeros(0, np.uint64)


@dataclass(frozen=True)
class Batch:
    """Some references in order. Each array has an entry for every reference."""

    # Addresses if the builder has a page size, and otherwise the keys of pages.
    values: Keys
    # None where the source cannot say.
    instructions: Flags | None = None
    writes: Flags | None = None
    # Indices from `Builder.process_index`, if each process has pages of its own.
    processes: Indices | None = None
    # In a recording, the fields of `Origins`. An `Attribution` fills them in.
    regions: NDArray[np.unsignedinteger] | None = None
    lines: NDArray[np.unsignedinteger] | None = None

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, chosen: slice | Flags | Indices) -> "Batch":
        return Batch(
            self.values[chosen],
            None if self.instructions is None else self.instructions[chosen],
            None if self.writes is None else self.writes[chosen],
            None if self.processes is None else self.processes[chosen],
            None if self.regions is None else self.regions[chosen],
            None if self.lines is None else self.lines[chosen],
        )
