"""What a quantity is, and the `Query` that it is measured on.

In the formula `size(t=5)`, the query is the scene on show with t given as 5. The quantity reads
`query.t` and `query.window`, and gets 5 and the scene's own window.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace

from wstui.course.question import Slip
from wstui.course.values import Pages, Value, show
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Trace
from wstui.readers.bundled import examples
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source
from wstui.util.errors import InputError, check_whole
from wstui.util.text import suggestion
from wstui.views.registry import view_named

LARGEST_NUMBER = 2**64
_LONGEST_BY_HAND = 40


def source_named(text: str) -> Source:
    """A bundled name, or else the references themselves. Never a file."""
    names = [example.name for example in examples()]
    if text in names:
        return Source("bundled", text)
    if len(text.split()) == 1 and not text.replace(",", "").isdigit():
        raise InputError(
            f"{text!r:.40} is neither a bundled trace nor references with spaces between them"
            + suggestion(text, names)
        )
    return Source("text", text)


@dataclass(frozen=True)
class Query:
    """A scene, with any of its settings given other values. A bad setting raises InputError."""

    scene: Scene
    cache: ResultCache
    given: Mapping[str, Value] = field(default_factory=dict)

    def using(self, **given: Value) -> "Query":
        """The same query with further settings, such as `query.using(T=5)`."""
        return replace(self, given={**self.given, **given})

    def part_way(self) -> list["Query"]:
        """The query at a third and at two thirds of t, if so few can be worked by hand."""
        if not 3 <= self.t <= _LONGEST_BY_HAND:
            return []
        return [self.using(t=self.t * thirds // 3) for thirds in (1, 2)]

    def _setting(self, name: str, default: Value | None) -> Value:
        value = self.given.get(name, default)
        if value is None:
            raise InputError(f"say which {name} is meant, as in ({name}=1)")
        return value

    def integer(
        self, name: str, default: int | None = None, least: int = 1, most: int = LARGEST_NUMBER
    ) -> int:
        value = self._setting(name, default)
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        check_whole(name, value, least, most)
        assert isinstance(value, int)
        return value

    def number(self, name: str, default: float | None = None) -> float:
        value = self._setting(name, default)
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(f"{name} must be a number, not {show(value)}")
        return value

    def word(self, name: str, default: str | None = None) -> str:
        return str(self._setting(name, default))

    @property
    def source(self) -> Source:
        return source_named(self.word("source")) if "source" in self.given else self.scene.source

    @property
    def gap_index(self) -> GapIndex:
        return self.cache.gap_index(self.source)

    @property
    def trace(self) -> Trace:
        return self.cache.trace(self.source)

    @property
    def t(self) -> int:
        """The scene's t; but the end, where the view shows the whole run or for another source."""
        scene = self.scene
        length = len(self.trace)
        to_end = "source" in self.given or view_named(scene.view).shows_whole_run(scene)
        return self.integer("t", length if to_end else scene.t, most=length)

    @property
    def window(self) -> int:
        return self.integer("T", self.scene.window)

    @property
    def page(self) -> Page:
        """The page that is named, or else the one referred to at t."""
        if "page" not in self.given:
            return int(self.trace.references[self.t - 1])
        if self.word("page") not in self.trace.labels:
            raise InputError(f"the string has no page {self.word('page')}")
        return self.trace.labels.index(self.word("page"))

    @property
    def label(self) -> str:
        return self.trace.labels[self.page]

    def labels(self, pages: Iterable[Page]) -> Pages:
        labels = self.trace.labels
        return frozenset(labels[page] for page in pages)


@dataclass(frozen=True)
class Coaching:
    """The help that goes with a question about a quantity. The fields become the Question's."""

    clues: tuple[str, ...] = ()
    explanation: str = ""
    slips: tuple[Slip, ...] = ()
    also_right: tuple[Value, ...] = ()
    working: tuple[str, ...] = ()


@dataclass(frozen=True)
class Quantity:
    """Something that the model computes."""

    # The settings that a formula may give it, with spaces between them.
    takes: str
    value: Callable[[Query], Value]
    coach: Callable[[Query], Coaching] = lambda query: Coaching()
