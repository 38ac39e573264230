"""A board joins a game to its player: it draws the game, says it in words, and takes its moves.

The screen and --plain know a game only through its board. To add a game, write a `Game` and a
`Board`, and list the board in `registry.py`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, NamedTuple

from wstui.games.base import Game, Replay
from wstui.render.line import Line


class MoveKey(NamedTuple):
    key: str
    help: str
    make: Callable[[], object]
    # Its word in the footer. Neighbours with the same word share an entry.
    footer: str
    other_keys: tuple[str, ...] = ()


class Board(ABC):
    game_class: ClassVar[type[Game]]
    # What --plain asks at each turn.
    prompt: ClassVar[str]

    def __init__(self, game: Game) -> None:
        self.game = game

    @property
    @abstractmethod
    def progress(self) -> str:
        """How far the game has got, such as "round 2 of 5"."""

    @abstractmethod
    def moves(self) -> list[MoveKey]:
        """What the keys do now."""

    @abstractmethod
    def take(self, text: str) -> None:
        """Make the move that was typed in --plain. Raises InputError if there is no such move."""

    @abstractmethod
    def draw(self, width: int) -> list[Line]:
        """The game as it stands, and the choice to be made, in at most 15 rows."""

    @abstractmethod
    def describe(self) -> list[str]:
        """The same in words."""

    @abstractmethod
    def draw_replay(self, replay: Replay, step: int, width: int) -> list[Line]:
        """The player's game beside the better one, up to a step of the replay."""

    @abstractmethod
    def draw_whole(self, width: int) -> list[Line]:
        """A game that is over, from its start to its end."""
