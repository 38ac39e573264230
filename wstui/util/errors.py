"""The exception for a user's mistake.

Raise `InputError` anywhere. A command prints its message and exits with status 2, and the app shows
it on the screen. Any other exception is a fault in wstui.
"""


class InputError(ValueError):
    """A mistake in what the user gave. Its message names the cause, and is shown unchanged."""
