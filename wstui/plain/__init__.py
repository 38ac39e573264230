"""The app as ordinary lines of prose and prompts, for screen readers and for pipes."""
