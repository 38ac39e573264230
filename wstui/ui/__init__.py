"""The app on screen. Start with `session`, which holds one user's state and routes their keys.

`keymap` builds a session with the app's keys, an `overlay` is anything that lies over a view,
`frame` draws the whole screen as lines, and `terminal` runs it all on a terminal with Textual.
"""
