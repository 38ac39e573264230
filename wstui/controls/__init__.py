"""What each key does: a Scene goes in and a Scene comes out."""
