"""Numbers that the views, the commands and the lessons all ask of a Scene."""
