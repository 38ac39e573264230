"""The Step view: the paper's Figure 3, for any string. Start with view.py."""
