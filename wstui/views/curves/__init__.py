"""The Curves view: Figure 4, the gaps behind it, and how often the set is correct."""
