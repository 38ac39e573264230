"""Joining a classroom from a browser. This is the only package that uses websockets.

`server` hands out the page in `static`, and admits its sockets. Each guest then has a `channel`,
which takes the `messages` that the page sends.
"""
