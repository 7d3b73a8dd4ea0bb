"""Checks the parsed files against each other, and makes one `Problem` of them."""
