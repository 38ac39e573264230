"""What the server tells an own copy. The copy replies in JSON, which the server need not trust."""

import pickle
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from io import BufferedIOBase
from typing import TypeAlias

from wstui.classroom.limits import Limits
from wstui.classroom.screens.own_session import Surroundings
from wstui.classroom.terminal import Input
from wstui.readers.result import ReadResult
from wstui.state.scene import Scene

_LENGTH = struct.Struct("Q")


@dataclass(frozen=True)
class Take:
    """Start on a scene, with those of its traces that the copy does not have yet."""

    scene: Scene
    loaded: Mapping[str, ReadResult]


@dataclass(frozen=True)
class Show:
    """Draw, from now until the guest asks for the lecture."""

    size: tuple[int, int]
    ascii: bool
    surroundings: Surroundings


Order: TypeAlias = Limits | Take | Show | Sequence[Input]


def packed(order: Order) -> list[memoryview]:
    """Parts to send in turn. Arrays are not copied, so a large trace costs the server nothing."""
    buffers: list[pickle.PickleBuffer] = []
    body = pickle.dumps(order, 5, buffer_callback=buffers.append)
    parts = [memoryview(body), *(buffer.raw() for buffer in buffers)]
    lengths = b"".join(map(_LENGTH.pack, [len(parts), *map(len, parts)]))
    return [memoryview(lengths), *parts]


def unpack(stream: BufferedIOBase) -> Order:
    """Raises EOFError once the server has gone."""

    def read(size: int) -> bytearray:
        part = bytearray(size)
        if stream.readinto(part) != size:
            raise EOFError
        return part

    (parts,) = _LENGTH.unpack(read(_LENGTH.size))
    lengths = _LENGTH.iter_unpack(read(parts * _LENGTH.size))
    body, *buffers = (read(length) for (length,) in lengths)
    order: Order = pickle.loads(body, buffers=buffers)
    return order
