"""Ways to measure a running program."""
