"""The three extensions of the model that the paper's conclusion suggests.

Each one measures a few named sizes at every t, and each is built on the ordinary `GapIndex`:

- `InstructionsAndData` keeps one working set for instructions and another for data.
- `Blocks` counts the words in blocks of unequal size, in place of pages.
- `Sharing` counts a page only once when several programs share it.
"""

from wstui.model.extensions.base import Extension, Summary
from wstui.model.extensions.blocks import MOST_WORDS, Blocks, parse_words
from wstui.model.extensions.instructions import InstructionsAndData
from wstui.model.extensions.sharing import Sharing, code_pages, copies_of, staggered

__all__ = [
    "MOST_WORDS",
    "Blocks",
    "Extension",
    "InstructionsAndData",
    "Sharing",
    "Summary",
    "code_pages",
    "copies_of",
    "parse_words",
    "staggered",
]
