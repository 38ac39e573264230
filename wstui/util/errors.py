"""The one exception that users are meant to read."""


class InputError(ValueError):
    """A mistake in what the user gave. Its message names the cause and is shown as it stands."""
