"""Two games in which the player is the operating system. docs/studying.md introduces them.

    game = VictimsGame(level_number=2, seed=7)
    while not game.over:
        game.evict(game.frames[0].page)
    print(game.verdict)

`base.py` has what the games share, and `victims.py` and `load.py` have their rules. Each has a
file of levels, and a board, which draws it and takes its moves. `registry.py` lists the boards, and
`scores.py` saves the best scores.
"""
