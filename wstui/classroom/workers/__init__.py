"""Guests' own sessions, each in a process of its own."""
