"""The levels of the game of load control. To add one, add it to `LEVELS`."""

from dataclasses import dataclass

from wstui.games.base import Level
from wstui.games.load_machine import ROUND_TICKS


@dataclass(frozen=True)
class LoadLevel(Level):
    frames: int
    rounds: int
    # The round in which each program arrives.
    arrivals: tuple[int, ...]
    # The least and the most pages that a program works with. It takes each size in turn, at random.
    sizes: tuple[tuple[int, int], ...]
    # The least and the most references of one such stage, and how many stages a program has.
    stage_length: tuple[int, int]
    stages: int = 1


LEVELS = (
    LoadLevel(
        "room",
        "Room for some",
        "Not all of these programs fit in memory. Try it and see.",
        "One program leaves the processor idle while it waits for the disk. Too many take each "
        "other's pages, and then all of them wait. The best number is as many as fit.",
        frames=36,
        rounds=5,
        arrivals=(1, 1, 1, 1, 1, 1, 1),
        sizes=((7, 13),),
        stage_length=(5 * ROUND_TICKS, 6 * ROUND_TICKS),
    ),
    LoadLevel(
        "arrivals",
        "Coming and going",
        "Programs now finish, and new ones arrive. Fill the room that is freed.",
        "An idle processor can mean too few programs, or too many. Only their needs tell you "
        "which, so admit a program when its pages fit, and not just because the processor is idle.",
        frames=30,
        rounds=8,
        arrivals=(1, 1, 1, 1, 1, 2, 3, 5),
        sizes=((7, 14),),
        stage_length=(3000, 8000),
    ),
    LoadLevel(
        "phases",
        "Growing and shrinking",
        "These programs change their needs as they run. Check them every round.",
        "The pages that a program has used lately are its working set, and its size changes. So a "
        "system must keep measuring, and suspend a program when the working sets no longer fit.",
        frames=36,
        rounds=10,
        arrivals=(1, 1, 1, 1, 1, 1),
        sizes=((5, 9), (13, 18)),
        stage_length=(4000, 8000),
        stages=16,
    ),
    LoadLevel(
        "rush",
        "Rush hour",
        "Programs arrive, grow, shrink and finish, and memory is tight.",
        "The working set principle says that a program may run only if its working set is in "
        "memory. It does not say which programs to choose: several small ones beat one large one.",
        frames=32,
        rounds=12,
        arrivals=(1, 1, 1, 1, 2, 3, 5, 7),
        sizes=((4, 9), (12, 20)),
        stage_length=(3000, 6000),
        stages=3,
    ),
)
