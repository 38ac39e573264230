"""From a Scene to lines of text, and from tables and charts to files."""
