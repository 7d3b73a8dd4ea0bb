"""Tells which file is which, and which shift and centre it belongs to."""
