"""Makes the pictures in docs/images from the app's own frames: `python docs/screenshots.py`."""

import re
from collections.abc import Sequence
from pathlib import Path

from wstui.render.export.screen import screen_as_svg
from wstui.render.line import Line
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source
from wstui.ui.keymap import new_session
from wstui.ui.session import Session

# Keys to press. A number stands for that many beats of play.
Keys = Sequence[str | int]

# For each picture: the bundled source, and the keys that lead to it.
PICTURES: dict[str, tuple[str, Keys]] = {
    "step": ("figure-3", ["right"] * 7),
    "curves": ("figure-3", ["3"]),
    "policies": ("figure-3", ["4", "end"]),
    "memory": ("figure-3", ["2", "f", 80, "space"]),
    "cured": ("figure-3", ["2", "f", 80, "p", 80, "space"]),
    "map": ("quicksort", ["m", "pagedown", "pagedown"]),
}
# For each frame of the animation: its keys, and for how many seconds it is shown.
ANIMATION: list[tuple[Keys, float]] = [
    (["right"] * 3, 1.5),
    *[(["right"], 1.0)] * 5,
    (["2", "f"], 1.5),
    *[([20], 0.7)] * 3,
    ([20], 3.0),
    (["p", 10], 0.7),
    *[([20], 0.7)] * 2,
    ([30], 3.0),
]


def opened(source: str) -> Session:
    cache = ResultCache()
    return new_session(cache.opened(Scene(), Source("bundled", source)), cache)


def after(session: Session, keys: Keys) -> list[Line]:
    for key in keys:
        if isinstance(key, str):
            session.press(key)
        else:
            for _ in range(key):
                session.beat()
    return session.frame()


def picture(source: str, keys: Keys) -> str:
    session = opened(source)
    return screen_as_svg(after(session, keys), session.size[0], "wstui")


def animation() -> str:
    """The frames lie on top of one another, and a style rule shows each in its turn."""
    session = opened("figure-3")
    total = sum(seconds for _, seconds in ANIMATION)
    elapsed = 0.0
    rules, frames = [], []
    for number, (keys, seconds) in enumerate(ANIMATION):
        name = f"f{number}"
        start, end = elapsed / total, (elapsed + seconds) / total
        elapsed += seconds
        rules.append(
            f"@keyframes {name} {{ {start:.2%} {{ opacity: 1 }} {end:.2%} {{ opacity: 0 }} }}\n"
            f"#{name} {{ animation: {name} {total:g}s step-end infinite }}\n"
        )
        svg = screen_as_svg(after(session, keys), session.size[0], name)
        # A viewer that cannot animate shows the first frame alone.
        frames.append(f'<g id="{name}" opacity="{int(number == 0)}">{svg}</g>\n')
    size = re.findall(r'viewBox="\S+ \S+ ([^"]*)"', frames[0])[0]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size}">\n<style>\n{"".join(rules)}'
        "@media (prefers-reduced-motion) { g { animation: none !important } }\n"
        f"</style>\n{''.join(frames)}</svg>\n"
    )


def images() -> dict[str, str]:
    return {"tour": animation()} | {name: picture(*how) for name, how in PICTURES.items()}


if __name__ == "__main__":
    for title, image in images().items():
        (Path(__file__).parent / "images" / f"{title}.svg").write_text(image, encoding="utf-8")
