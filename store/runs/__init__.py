"""A run, and the forms in which it is stored."""
