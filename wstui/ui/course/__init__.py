"""The course on screen: lessons, their list, and the key that asks for the next column."""
