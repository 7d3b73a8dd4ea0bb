"""Turns a file's bytes into rows of clean cells, whatever program saved it."""
