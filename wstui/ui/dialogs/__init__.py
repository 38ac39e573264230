"""Boxes, lists and pages that open over the view."""
