"""What the lecturer and the guests see of a classroom. None of it knows how they join."""
