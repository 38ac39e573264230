"""The screen of `wstui watch`. No key of the app leads here, so a classroom's guests cannot."""
