"""The Memory view: many programs in one memory, and how it comes to thrash."""
