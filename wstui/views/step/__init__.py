"""The Step view: Figure 3, for any string."""
