"""How a Scene names its string, without holding it."""

from dataclasses import dataclass
from typing import Literal

from wstui.model.locality import Recipe
from wstui.readers.options import DEFAULTS, ReadOptions


@dataclass(frozen=True)
class Source:
    """Where a string comes from."""

    kind: Literal["bundled", "text", "recipe", "loaded"] = "bundled"
    # The bundled name, the typed text, or the digest of a trace that was loaded from a file.
    value: str = "figure-3"
    # What the top line calls it, if not the obvious.
    name: str = ""
    options: ReadOptions = DEFAULTS
    recipe: Recipe | None = None

    @property
    def title(self) -> str:
        obvious = {"bundled": self.value, "text": "typed string", "recipe": "generated"}
        return self.name or obvious.get(self.kind, "trace")


FIGURE_3 = Source()
