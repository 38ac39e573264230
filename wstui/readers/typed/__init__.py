"""Reference strings as people type and paste them. `reader.py` puts the other modules to work."""

from wstui.readers.options import DEFAULTS, ReadOptions
from wstui.readers.result import ReadResult


def read_text(text: str, options: ReadOptions = DEFAULTS) -> ReadResult:
    """Moved to `wstui.readers.load`."""
    from wstui.readers import load

    return load.read_text(text, options)
