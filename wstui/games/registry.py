"""The games, by name."""

from wstui.games.base import Game
from wstui.games.board import Board
from wstui.games.load_board import LoadBoard
from wstui.games.victims_board import VictimsBoard

_BOARDS: dict[type[Game], type[Board]] = {
    board.game_class: board for board in (VictimsBoard, LoadBoard)
}
GAMES = {game.name: game for game in _BOARDS}


def board_for(game: Game) -> Board:
    return _BOARDS[type(game)](game)
