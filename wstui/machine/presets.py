"""Ready-made machines, each of which shows one idea. The Memory view offers them on `m`."""

from dataclasses import dataclass

from wstui.machine.settings import Change, MachinePlan, MachineSettings, ProgramSpec
from wstui.model.locality import Recipe
from wstui.util.errors import InputError
from wstui.util.text import join_words


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    plan: MachinePlan
    # The tick at which it opens, which is never before the plan's last change.
    tick: int = 0
    # Ticks a second, while playing.
    speed: int = 20_000


_SMALL = ProgramSpec(Recipe(pages=6, size=3, kept=2, residence=16, skew=0))
_HOG = ProgramSpec(Recipe("loop", pages=40))
# LRU favours whoever is running, so a hog does harm only once it has its pages. The other programs
# therefore start this many ticks after it.
_HEAD_START = 10_000

PRESETS = {
    preset.name: preset
    for preset in (
        Preset("default", "Four programs in 48 frames", MachinePlan()),
        Preset(
            "tiny",
            "Two programs in five frames, to follow by hand",
            MachinePlan(
                MachineSettings(
                    frames=5,
                    traverse=4,
                    window=6,
                    jobs=(_SMALL,) * 2,
                    quantum=4,
                    time_slice=24,
                    sample=10,
                )
            ),
            speed=2,
        ),
        Preset(
            "hog",
            "One hog among three modest programs",
            MachinePlan(
                MachineSettings(jobs=(_HOG,)), (Change(_HEAD_START, add=(ProgramSpec(),) * 3),)
            ),
            tick=_HEAD_START,
        ),
        Preset(
            "eager",
            "A scheduler that adds a program whenever the processor idles",
            MachinePlan(MachineSettings(jobs=(ProgramSpec(),), eager=16)),
        ),
    )
}


def preset(name: str) -> Preset:
    if name not in PRESETS:
        raise InputError(f"preset must be {join_words(list(PRESETS), 'or')}, not {name!r}")
    return PRESETS[name]
