"""From text and files to a Trace."""
