"""What is on the screen, as a value (start with scene.py), and a cache of what views compute."""
