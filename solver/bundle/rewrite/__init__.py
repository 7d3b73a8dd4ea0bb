"""Writes a bundle back to files, with what was typed or what has happened since."""
