"""Every view and panel, compared with its text in tests/snapshots.

After changing a screen on purpose, run the tests with UPDATE_SNAPSHOTS=1 and read the diff.
"""

import os
from pathlib import Path

import pytest

from tests.driving import press, session_on

FOLDER = Path(__file__).parents[1] / "snapshots"
SIZES = [(80, 24), (120, 40)]

# The name of the snapshot, the source, and the keys that lead to the screen.
SCREENS = [
    ("step", "figure-3", "right*14"),
    ("step-map", "quicksort", ""),
    ("step-real", "quicksort", "g type:5000 enter right"),
    ("memory", "figure-3", "2"),
    ("memory-thrashing", "figure-3", "2 f g type:60000 enter"),
    ("memory-program", "figure-3", "2 f g type:60000 enter enter"),
    ("memory-by-hand", "figure-3", "2 m type:tiny enter right*9"),
    ("curves", "phases", "3"),
    ("curves-gaps", "phases", "3 v"),
    ("curves-correctness", "phases", "3 v v"),
    ("policies", "silberschatz", "4 right*11"),
    ("policies-use-bit-fifo", "silberschatz", "4 p j right*11"),
    ("policies-vmin-clock", "silberschatz", "4 p*2 j*2 right*11"),
    ("policies-pff-opt", "silberschatz", "4 p*3 j*3 right*11"),
    ("policies-stacked", "silberschatz", "4 k right*11"),
    ("policies-real", "matrix-rows", "4 g type:5000 enter"),
    ("policies-trade-off", "phases", "4 v"),
    ("policies-figure-5", "phases", "4 v*2"),
    ("policies-use-bits", "figure-3", "4 v*3 right*9"),
    ("policies-controllers", "phases", "4 v*4"),
    ("policies-ring", "stallings", "4 v*5 right*6"),
    ("policies-tracking", "phases", "4 v*6"),
    ("policies-cost", "phases", "4 V"),
    ("sizes", "phases", "5"),
    ("sizes-partition", "phases", "5 v"),
    ("sizes-equipment", "figure-3", "5 v*2"),
    ("sizes-code-and-data", "matrix-rows", "5 v*3"),
    ("sizes-blocks", "figure-3", "5 v*4"),
    ("sizes-sharing", "figure-3", "5 v*5"),
    ("sizes-address", "figure-3", "5 v*6"),
    ("sizes-path", "figure-3", "5 v*7"),
]


@pytest.mark.parametrize(("name", "source", "script"), SCREENS, ids=[row[0] for row in SCREENS])
def test_the_screen_matches_its_snapshot(name, source, script):
    session = session_on(source)
    press(session, script)
    screens = []
    for size in SIZES:
        session.size = size
        screens.append(f"=== {size[0]}x{size[1]} ===\n{press(session)}\n")
    text = "".join(screens)

    path = FOLDER / f"{name}.txt"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(text, encoding="utf-8", newline="\n")
    assert text == path.read_text(encoding="utf-8")
