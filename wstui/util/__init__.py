"""Small helpers that every other package may use, and that know nothing about paging."""
