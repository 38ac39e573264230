import pytest

from tests.cases import cases, public_traces
from wstui.model.index import GapIndex
from wstui.policies.curves import fault_curve
from wstui.policies.registry import POLICIES
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.readers.files import read_file
from wstui.readers.load import read_text
from wstui.readers.options import ReadOptions, parse_page_size
from wstui.util.progress import finish


@pytest.mark.parametrize("case", cases("textbook.json"), ids=lambda case: case.get("name"))
def test_textbook_answers(case):
    options = ReadOptions(history=case.get("history"), page_size=case.get("page_size"))
    trace, name = read_text(case["references"], options).trace, case["policy"]
    size = case.get("frames") or case["window"]
    sizes = size if isinstance(size, list) else [size]
    settings = PolicySettings().changed(load_bit=case.get("load_bit", 1))
    rows = list(finish(fault_curve(trace, POLICIES[name], sizes, settings)))
    timeline = PolicyReplay(
        GapIndex(trace), POLICIES[name], POLICIES[name].sized(settings, sizes[0])
    )
    columns = timeline.steps(1, len(trace))
    found = {
        "faults": [row.faults for row in rows] if isinstance(size, list) else rows[0].faults,
        "mean_size": rows[0].mean_size,
        "fault_times": [column.t for column in columns if column.fault],
        "sizes": [len(column.held) for column in columns],
        **{f"W({c.t})": sorted(trace.labels[page] for page in c.held) for c in columns},
    }
    assert {key: found[key] for key in case["answer"]} == case["answer"]
    assert columns[-1].totals == rows[0]


@pytest.mark.parametrize("case", public_traces(), ids=lambda case: case["file"])
def test_fault_counts_of_public_traces(case):
    flags = dict(zip(case["flags"][::2], case["flags"][1::2], strict=True))
    page_size = flags.pop("--page-size", None)
    options = ReadOptions(
        page_size=page_size and parse_page_size(page_size), column=flags.pop("--column", None)
    )
    assert not flags
    trace = finish(read_file(case["path"], options)).trace
    for name, expected in case["faults"].items():
        curve = finish(
            fault_curve(trace, POLICIES[name], [int(size) for size in expected], PolicySettings())
        )
        assert curve.faults.tolist() == list(expected.values()), name
