"""What is on the screen, as a value, and the cache of results that views need."""
