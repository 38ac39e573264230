"""What policies are called. This is apart from the registry, so that the app starts without it."""

# These run when no policy is named, and come first in every list.
STANDARD_NAMES = (
    *("ws", "use-bit", "vmin", "pff", "adaptive-window", "adaptive-lru"),
    *("lru", "fifo", "clock", "opt"),
)


def names_a_file(text: str) -> bool:
    """Whether a policy's name is like `mine.py` or `mine.py:Oldest`."""
    path, _ = split_file_name(text)
    return path.lower().endswith(".py")


def split_file_name(text: str) -> tuple[str, str]:
    """The path, and the class's name if one follows it."""
    path, colon, class_name = text.rpartition(":")
    return (path, class_name) if colon and class_name.isidentifier() else (text, "")
