"""The exception for a user's mistake.

Raise `InputError` anywhere. A command prints its message and exits with status 2, and the app shows
it on the screen. Any other exception is a fault in wstui.
"""


class InputError(ValueError):
    """A mistake in what the user gave. Its message names the cause, and is shown unchanged."""


def check_whole(name: str, value: object, least: int, most: int) -> None:
    """Refuse a setting, by name, unless it is a whole number in range."""
    if type(value) is not int or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least:,} to {most:,}, not {value!r}")
