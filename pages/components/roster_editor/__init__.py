"""The parts of the page that edits and improves a roster."""
