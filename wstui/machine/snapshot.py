"""A machine, frozen. Pickling is several times faster and smaller than deepcopy.

Its arrays are never written, so every copy shares them. Pickle's own way of sharing would wrap each
in a new view at every copy, and a long run would never let go of that chain.
"""

import io
import pickle
import weakref
from typing import Any

import numpy as np

from wstui.machine.machine import Machine
from wstui.model.trace import Pages


class _Shared:
    """In a pickle, a call of this class stands for the array of that number."""


class Snapshot:
    def __init__(self, machine: Machine) -> None:
        self._arrays: list[Pages] = []
        pickler = pickle.Pickler(file := io.BytesIO(), pickle.HIGHEST_PROTOCOL)
        pickler.dispatch_table = {
            np.ndarray: self._share,
            weakref.ProxyType: lambda _: (weakref.proxy, (machine,)),
        }
        pickler.dump(machine)
        # These bytes never leave the process.
        self.data = file.getvalue()

    def _share(self, array: Pages) -> tuple[type, tuple[int]]:
        self._arrays.append(array)
        return _Shared, (len(self._arrays) - 1,)

    def restore(self) -> Machine:
        unpickler = _Unpickler(io.BytesIO(self.data))
        unpickler.arrays = self._arrays
        machine: Machine = unpickler.load()
        return machine


class _Unpickler(pickle.Unpickler):
    arrays: list[Pages]

    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name)
        return self.arrays.__getitem__ if found is _Shared else found
