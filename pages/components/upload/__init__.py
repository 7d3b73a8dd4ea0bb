"""From dropped files to a shift that has been read."""
