"""The course on screen: lessons, their list, practice, and the key that asks for the next column.

These overlays show the state that `wstui.course` keeps, and pass the learner's keys to it.
"""
