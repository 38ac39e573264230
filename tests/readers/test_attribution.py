"""A reference's variable and line do not depend on where the batches are cut."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from wstui.model.program import NO_LINE, ProgramMap, Region, SourceFile, SourceLine
from wstui.readers.attribution import Attribution
from wstui.readers.batch import Batch

PROGRAM = ProgramMap(
    regions=(Region("heap", 0, 100, False), Region("a", 6, 2, True)),
    files=(SourceFile("a.c"),),
    line_table=((2, SourceLine(0, 1)), (3, SourceLine(0, 2)), (4, NO_LINE)),
)


def one_at_a_time(references):
    running = 0
    caller = 0
    for address, kind in references:
        if kind == "fetch":
            running = {2: 1, 3: 2}.get(address, 0)
        if running:
            caller = running if kind == "write" else 0
        yield int(address in (6, 7)), running or caller


REFERENCE = st.tuples(st.integers(0, 9), st.sampled_from(["fetch", "read", "write"]))


@given(st.lists(st.lists(REFERENCE, max_size=4), max_size=10))
def test_batches_agree_with_one_reference_at_a_time(batches):
    attribution = Attribution(PROGRAM)
    found = []
    for batch in batches:
        addresses = np.array([address for address, _ in batch], np.uint64)
        kinds = np.array([kind for _, kind in batch], str)
        attributed = attribution.attributed(Batch(addresses, kinds == "fetch", kinds == "write"))
        found += zip(attributed.regions, attributed.lines, strict=True)
    assert found == list(one_at_a_time(each for batch in batches for each in batch))
