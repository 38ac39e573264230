"""What is on show: one small, immutable value that survives a trip through JSON.

A key makes a new Scene and views only draw it. Flags, lesson steps, slides and what a classroom
sees are all Scenes. It holds no arrays and no paths: the ResultCache turns its source into a Trace.
"""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

from wstui.model.windows import checked_window
from wstui.readers.options import DEFAULTS, ReadOptions
from wstui.state.cost_scene import CostScene
from wstui.state.memory_scene import MemoryScene
from wstui.state.policies_scene import PoliciesScene
from wstui.state.sizes_scene import SizesScene
from wstui.util.errors import InputError, check_whole
from wstui.util.text import join_words

if TYPE_CHECKING:
    from wstui.model.locality import Recipe

# The packages in wstui.views, in the order of their tabs. This is the only list of them.
VIEW_NAMES = ["step", "memory", "curves", "policies", "sizes"]
DEFAULT_VIEW = VIEW_NAMES[0]
FASTEST = 1_000_000
_LARGEST_COUNT = 10**9


@dataclass(frozen=True)
class Source:
    """Names a reference string without holding it. A ResultCache gives its Trace."""

    kind: Literal["bundled", "text", "recipe", "loaded"] = "bundled"
    # The bundled name, the typed text, or the cache's key for a trace that was loaded from a file.
    value: str = "figure-3"
    # What the top line calls it, if not the default.
    name: str = ""
    options: ReadOptions = DEFAULTS
    recipe: "Recipe | None" = None

    @property
    def title(self) -> str:
        defaults = {"bundled": self.value, "text": "typed string", "recipe": "generated"}
        return self.name or defaults.get(self.kind, "trace")


FIGURE_3 = Source()


@dataclass(frozen=True)
class CurvesScene:
    """The Curves view's part of a Scene."""

    panel: Literal["s and m", "gaps", "correctness"] = "s and m"
    # Whether the axes are logarithmic. With None they are for a long string only.
    log: bool | None = None
    # The whole run, rather than the references up to t.
    whole: bool = True
    # A second trace, drawn over the first.
    other: Source | None = None


@dataclass(frozen=True)
class Mark:
    """A cell of the grid singled out by a question. Without a page, it is the reference at t."""

    t: int
    page: str = ""
    kind: Literal["filled", "cursor", "slip"] = "slip"


@dataclass(frozen=True)
class Scene:
    """Its field names are the keys of saved lessons and decks, so they must not change."""

    view: str = DEFAULT_VIEW
    source: Source = FIGURE_3
    t: int = 1
    window: int = 4
    playing: bool = False
    # References a second.
    speed: int = 2
    # How many references the Step view's map covers; 0 shows the grid instead.
    span: int = 0
    page_order: Literal["first use", "page number"] = "first use"
    # How many rows have scrolled off the top.
    scroll: int = 0
    # What a question hides: references after t, the sentences and sets, the running totals.
    hidden: tuple[Literal["future", "explanation", "totals"], ...] = ()
    # How many columns, ending at t, show a question mark in place of their outcome.
    asked: int = 0
    marks: tuple[Mark, ...] = ()
    # The parts of the view to draw, or none for all of them. ("-legend",) is all but the legend.
    show: tuple[str, ...] = ()
    # The part to point at, if any.
    point: str = ""
    # Whether the Step view shows a recording's source. None leaves that to `shows_source`.
    listing: bool | None = None
    # What only one view shows.
    curves: CurvesScene = field(default_factory=CurvesScene)
    memory: MemoryScene = field(default_factory=MemoryScene)
    policies: PoliciesScene = field(default_factory=PoliciesScene)
    sizes: SizesScene = field(default_factory=SizesScene)
    cost: CostScene = field(default_factory=CostScene)

    def __post_init__(self) -> None:
        if self.view not in VIEW_NAMES:
            raise InputError(f"the view must be {join_words(VIEW_NAMES, 'or')}, not {self.view!r}")
        if self.t < 1:
            raise InputError(f"t must be at least 1, not {self.t}")
        checked_window(self.window)
        check_whole("speed", self.speed, 1, FASTEST)
        for name in ("span", "scroll", "asked"):
            check_whole(name, getattr(self, name), 0, _LARGEST_COUNT)

    def shows(self, part: str) -> bool:
        """Whether to draw a part of the view. The part that is pointed at is always drawn."""
        if part == self.point:
            return True
        if f"-{part}" in self.show:
            return False
        return part in self.show or all(name.startswith("-") for name in self.show)

    def asks_for(self, part: str) -> bool:
        """Whether a part is named, as it must be if the view does not usually draw it."""
        return part == self.point or part in self.show

    def with_every_part(self) -> "Scene":
        """The scene with no part of its view left out or pointed at."""
        return replace(self, show=(), point="")

    def in_view(self, view: str) -> "Scene":
        """The scene in a view. Parts belong to one view, so another view is shown whole."""
        return self if view == self.view else replace(self.with_every_part(), view=view)

    @property
    def shows_explanation(self) -> bool:
        """Whether to say what the reference at t did, which would answer a question about it."""
        return not self.asked and "explanation" not in self.hidden

    @property
    def shows_totals(self) -> bool:
        """Whether to give running totals, which would give away a column that is asked for."""
        return not self.asked and "totals" not in self.hidden
