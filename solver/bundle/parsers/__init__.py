"""Reads what a file's rows say, with one module for each kind of file."""
