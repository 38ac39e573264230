"""Guests' own sessions. Each runs in a process of its own, called a worker.

The server starts workers through the `pool`, the `forkserver` makes them, and `process` is what
runs inside one. They talk in `messages`.
"""
