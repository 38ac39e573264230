"""The yardstick: the least that Textual can do in answer to a key."""

import sys

from textual.app import App, ComposeResult
from textual.widgets import Label


class Bare(App[None]):
    presses = 0

    def compose(self) -> ComposeResult:
        yield Label("t=1/")

    def on_key(self) -> None:
        self.presses += 1
        self.query_one(Label).update(f"t={self.presses + 1}/")


if __name__ == "__main__":
    if "--numpy" in sys.argv:
        import numpy  # noqa: F401
    Bare().run()
