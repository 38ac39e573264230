"""Joining a classroom over SSH."""
