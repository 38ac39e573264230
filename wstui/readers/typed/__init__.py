"""Reference strings as people type and paste them. `reader.py` puts the other modules to work."""
