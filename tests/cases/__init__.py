"""Worked examples with their published answers, kept as JSON beside this file.

Use `cases("textbook.json")` as the values of `pytest.mark.parametrize`.
"""

import json
import os
from pathlib import Path

# Other people's trace files cannot be shipped. This folder holds them and an `expected.json`.
PUBLIC_TRACES = os.environ.get("WSTUI_PUBLIC_TRACES")


def cases(name):
    return json.loads(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def public_traces():
    """Each public trace's expected values, with its `path`. Empty unless a folder is named."""
    if not PUBLIC_TRACES:
        return []
    folder = Path(PUBLIC_TRACES)
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    return [{**case, "path": folder / case["file"]} for case in expected]
