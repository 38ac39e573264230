"""The games on screen. `menu.show_games` lists them, and `playing.GameOverlay` plays one."""
