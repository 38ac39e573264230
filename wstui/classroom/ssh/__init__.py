"""Joining a classroom over SSH. This is the only package that uses asyncssh."""

import warnings

# asyncssh warns of old ciphers as it is imported, and a lecturer can do nothing about that.
warnings.filterwarnings("ignore", module="asyncssh")
