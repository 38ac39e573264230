"""Lessons, questions, marking, progress and worksheets."""
