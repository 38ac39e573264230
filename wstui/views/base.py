"""What a view is. To add one, subclass View and write `about`, `draw` and `describe`:

    class PageView(View):
        about = "The page that the program uses at time t."

        def draw(self, scene, cache, area):
            return [Line(text) for text in self.describe(scene, cache)]

        def describe(self, scene, cache):
            trace = cache.trace(scene.source)
            yield f"The page is {trace.labels[trace.references[scene.t - 1]]}."

That works on the screen, in --plain, in a deck, in a lesson and in a classroom. Everything else has
a default. registry.py says where the class goes, and docs/examples/ages_view.py is a whole example.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias

from wstui.render.line import Line
from wstui.render.speech import spoken
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.scene import DEFAULT_VIEW, Scene, Source
from wstui.views import timeline
from wstui.views.actions import Action, PlainCommands, Setting
from wstui.views.parts import check_names
from wstui.views.rows import ViewRows

if TYPE_CHECKING:
    # The first screen needs neither, and loading them would delay it.
    from wstui.render.charts.chart import Chart
    from wstui.render.table import Table

Exports: TypeAlias = "Sequence[Table | Chart]"

COMPACT_ROWS = 13


@dataclass(frozen=True)
class Area:
    """The room that a view has, inside the screen's margins. It may use fewer rows."""

    width: int
    height: int
    # Wider cells are wanted wherever they fit.
    projector: bool = False

    @property
    def compact(self) -> bool:
        """A lesson or a caption sits beneath, so only the main part of the view is drawn."""
        return self.height <= COMPACT_ROWS


class View(ABC):
    """One tab of the app. It keeps no state: all that it shows follows from the Scene.

    Most methods take the `scene` to show, and the `cache` that gives its trace and keeps results.
    Any of those may let Pending through from the cache, and is then called again at a later frame.
    Any may raise InputError, whose message is shown to the user.
    """

    # A short paragraph for the help, and a definition of each number and symbol on show.
    about: str
    terms: Mapping[str, str] = {}
    # What `scene.show` and `scene.point` may name, each with a phrase that says what it is.
    parts: Mapping[str, str] = timeline.PARTS
    # The defaults move t and T.
    actions: Sequence[Action] = timeline.ACTIONS
    settings: Sequence[Setting] = timeline.SETTINGS
    plain_commands = PlainCommands()
    # If the footer is to offer the settings, the key that it lists them before.
    settings_before = ""

    # Whether it shows the open trace. If not, `trace_hint` tells the user how to bring it in.
    uses_trace = True
    trace_hint = ""
    # Whether it draws the working sets as a grid, whose cells a question can ask to have filled in.
    has_grid = False
    # The lesson quantities that its column for t gives away, unless that column is being asked for.
    column_answers: Sequence[str] = ()

    # On the screen.

    @abstractmethod
    def draw(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        """The picture, in lines that fit `area`.

        Leave out what `scene.hidden` names, and the outcome of the last `scene.asked` references.
        Pass each of `parts` through a helper in parts.py, which hides it or points at it.
        """

    def status(self, scene: Scene, cache: ResultCache) -> Sequence[Line]:
        """The items of the status line, the most important first."""
        return timeline.status(scene, cache)

    def names_trace(self, scene: Scene, cache: ResultCache) -> bool:
        """Whether the top line names the open trace, as it should if the picture uses it."""
        return self.uses_trace

    def click(self, scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
        """The scene after a click on column x and row y of the picture, both counted from 0."""
        return scene

    def settings_now(self, scene: Scene, cache: ResultCache) -> Sequence[Setting]:
        """`settings`, and any that depend on what the user has opened."""
        return self.settings

    def parts_now(self, scene: Scene) -> Mapping[str, str]:
        """Those of `parts` that this scene can show."""
        return self.parts

    def has_on_show(self, scene: Scene, part: str) -> bool:
        """Whether the scene has a part, and does not hide it."""
        return part in self.parts_now(scene) and scene.shows(part)

    def check_parts(self, scene: Scene) -> None:
        """Raise InputError if the scene shows or points at a part that is not there."""
        check_names([name.removeprefix("-") for name in scene.show], self.parts, scene.view)
        if scene.point:
            check_names([scene.point], self.parts_now(scene), scene.view)

    def first_terms(self, scene: Scene) -> Sequence[str]:
        """Those of `terms` that are on show now, which the help defines first."""
        return ()

    def exports(self, scene: Scene, cache: ResultCache) -> Exports:
        """The tables and charts that the user can save."""
        return ()

    # Time.

    def advance(self, scene: Scene, cache: ResultCache, steps: int) -> Scene:
        """The scene so many references or ticks later, and paused."""
        return timeline.at(scene, cache, scene.t + steps)

    def beat(self, scene: Scene, cache: ResultCache) -> Scene:
        """The next frame's scene, while playing."""
        return timeline.beat(scene, cache)

    def pace(self, scene: Scene) -> float:
        """The seconds between frames, while playing."""
        return timeline.pace(scene)

    # In words, for --plain. Each gives paragraphs, and hides just what `draw` hides. They are
    # printed as they stand, so pass any that has symbols through render.speech.spoken.

    @abstractmethod
    def describe(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        """What the picture shows at this moment. It is said after every step, so keep it short."""

    def describe_setup(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        """What the picture is of. It is said before `describe`, on arriving and on `look`."""
        return [f"The {scene.view.title()} view, on {scene.source.title}."]

    def describe_details(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        """The rest of the picture. It is said after `describe`, on arriving and on `look`."""
        return ()

    def describe_fully(self, scene: Scene, cache: ResultCache) -> Iterator[str]:
        """All that the screen would show."""
        yield from self.describe_setup(scene, cache)
        yield from self.describe(scene, cache)
        yield from self.describe_details(scene, cache)
        if pointed_at := self.parts_now(scene).get(scene.point):
            yield spoken(f"The screen points at {pointed_at}.")

    def describe_change(self, before: Scene, scene: Scene, cache: ResultCache) -> Iterable[str]:
        """What to say when a command turns `before` into `scene`, in this view and on one trace."""
        return self.describe(scene, cache)

    # In a deck.

    def sources(self, scene: Scene) -> Sequence[Source]:
        """The traces on show. A slide warns the lecturer if one of them has changed."""
        return [scene.source] if self.uses_trace else []

    def fingerprint(self, scene: Scene, cache: ResultCache) -> list[object]:
        """The results that a caption may rely on, as numbers in lists and tuples.

        Decks store a hash of them, so changing what a view returns makes saved slides warn.
        """
        members = cache.gap_index(scene.source).members(scene.t, scene.window)
        curves = live_curves(scene.source, cache, scene.window).at(scene.t).only([scene.window])
        return [members.tolist(), curves.size_sum.tolist(), curves.missing_count.tolist()]

    # In a lesson or a question.

    def min_rows(self, scene: Scene, cache: ResultCache, width: int) -> ViewRows:
        """How many rows the picture needs at this width, above a lesson's words."""
        rows = self.rows_used(scene, cache, Area(width, COMPACT_ROWS))
        if rows == COMPACT_ROWS:
            # A picture that fills all the room it is given can do with less.
            return ViewRows()
        return ViewRows(least=rows, fair=rows)

    def rows_used(self, scene: Scene, cache: ResultCache, area: Area) -> int:
        """How many rows `draw` fills, not counting its sentences and totals."""
        bare = replace(scene, hidden=("explanation", "totals", *scene.hidden))
        lines = self.draw(bare, cache, area)
        return max((row for row, line in enumerate(lines, 1) if line.text.strip()), default=0)

    def every_page_fits(self, scene: Scene, cache: ResultCache) -> bool:
        """Whether a grid is on show that has a row for every page, even in its compact form."""
        return False

    def shows_whole_run(self, scene: Scene) -> bool:
        """Whether its numbers are for the whole trace, rather than for the references up to t."""
        return False

    def policy_on_show(self, scene: Scene) -> str | None:
        """The name of the policy that a question is about, or None for the working set itself."""
        return None

    def question_scene(self, scene: Scene) -> Scene:
        """The scene in which to ask what the next reference does."""
        return scene.in_view(DEFAULT_VIEW)
