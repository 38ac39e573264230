"""Further questions about policies, each of which is asked by a panel or a command."""
