"""Where the files that wstui keeps for its user belong."""

from pathlib import Path


def data_path(name: str) -> Path:
    """Where the file of this name belongs."""
    # Imported here to keep start-up quick.
    from platformdirs import user_data_path

    return user_data_path("wstui", appauthor=False) / name


def progress_path() -> Path:
    return data_path("progress.json")
