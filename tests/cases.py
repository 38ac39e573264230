"""Published cases that may lie beside the checkout. Tests that need them skip when they do not."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "shared" / "cases"


def cases(name):
    """The entries of a JSON file, for parametrize."""
    if not (FOLDER / name).exists():
        return [pytest.param({}, marks=pytest.mark.skip(reason=f"{name} is absent"))]
    return json.loads((FOLDER / name).read_text(encoding="utf-8"))
