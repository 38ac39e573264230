"""What the server and a worker say to each other.

The server sends a pickled `Message`. The worker replies in lines of JSON, which is safe to read
from a process that runs a guest's input:

    {"rows": [...], "description": {...}, "ascii": false, "copied": ""}
                                     a frame, and any text copied since the last
    {"progress": [...]}              a student's progress, before the frame that shows it
    {"watch": true, "keys": [...]}   the guest is going back to the lecture, with these keys
    {"quit": true}
    {"out_of_memory": true}
"""

import pickle
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from io import BufferedIOBase
from typing import TypeAlias

from wstui.classroom.limits import Limits
from wstui.classroom.screens.own_session import LectureStatus
from wstui.classroom.terminal import Input
from wstui.course.lessons import Lesson
from wstui.course.progress import ProgressRecord
from wstui.readers.result import ReadResult
from wstui.state.scene import Scene

_LENGTH = struct.Struct("Q")


@dataclass(frozen=True)
class OpenScene:
    """Start on a scene, with those of its traces that the worker does not have yet."""

    scene: Scene
    traces: Mapping[str, ReadResult]


@dataclass(frozen=True)
class Enrol:
    """The lecturer's own lessons; and, if it is being recorded, the student's progress so far."""

    lessons: Sequence[Lesson]
    progress: ProgressRecord | None


@dataclass(frozen=True)
class Show:
    """Draw, from now until the guest asks for the lecture."""

    size: tuple[int, int]
    ascii: bool
    lecture: LectureStatus
    # Whether each frame is to come with a description.
    described: bool


# Limits are sent first, and the worker applies them to itself.
Message: TypeAlias = Limits | Enrol | OpenScene | Show | Sequence[Input]


def pack(message: Message) -> list[memoryview]:
    """Parts to send in turn. Arrays are not copied, so a large trace costs the server nothing."""
    buffers: list[pickle.PickleBuffer] = []
    body = pickle.dumps(message, 5, buffer_callback=buffers.append)
    parts = [memoryview(body), *(buffer.raw() for buffer in buffers)]
    lengths = b"".join(map(_LENGTH.pack, [len(parts), *map(len, parts)]))
    return [memoryview(lengths), *parts]


def unpack(stream: BufferedIOBase) -> Message:
    """Raises EOFError once the server has gone."""

    def read(size: int) -> bytearray:
        part = bytearray(size)
        if stream.readinto(part) != size:
            raise EOFError
        return part

    (parts,) = _LENGTH.unpack(read(_LENGTH.size))
    lengths = _LENGTH.iter_unpack(read(parts * _LENGTH.size))
    body, *buffers = (read(length) for (length,) in lengths)
    message: Message = pickle.loads(body, buffers=buffers)
    return message
