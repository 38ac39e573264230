"""Bookmarked scenes with captions, to lecture from."""
