"""Typing a centre in, and changing it."""
