"""The five views: what each draws, and what its keys do to the Scene. None needs Textual."""
