"""The Memory view's part of a Scene. It shares neither t nor T with the other views."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from wstui.state.view_scene import ViewScene
from wstui.util.errors import check_whole

if TYPE_CHECKING:
    from wstui.machine.settings import Change, MachinePlan, MachineSettings

FASTEST = 10**9


@dataclass(frozen=True)
class MemoryScene(ViewScene):
    """A field that is None takes its value from the preset."""

    preset: str = "default"
    settings: "MachineSettings | None" = None
    changes: "tuple[Change, ...] | None" = None
    tick: int = 0
    # The furthest tick that has been reached since the last change.
    latest: int = 0
    # Ticks a second.
    speed: int | None = None
    # The selected program's place in the list, from 0.
    selected: int = 0
    pane: Literal["machine", "program", "chart", "full chart"] = "machine"

    def check(self) -> None:
        from wstui.machine.settings import LAST_TICK, MOST_PROGRAMS

        check_whole("tick", self.tick, 0, LAST_TICK)
        check_whole("latest", self.latest, 0, LAST_TICK)
        check_whole("speed", self.ticks_a_second, 1, FASTEST)
        check_whole("selected", self.selected, 0, MOST_PROGRAMS)
        _ = self.plan  # refuses an unknown preset, and changes that are out of order

    @property
    def plan(self) -> "MachinePlan":
        """The settings and the changes to them, which are all that it takes to repeat a run."""
        from wstui.machine.presets import preset
        from wstui.machine.settings import MachinePlan

        given = preset(self.preset).plan
        changes = given.changes if self.changes is None else self.changes
        return MachinePlan(self.settings or given.settings, changes)

    @property
    def ticks_a_second(self) -> int:
        from wstui.machine.presets import preset

        return preset(self.preset).speed if self.speed is None else self.speed
