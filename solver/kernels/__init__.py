"""Compiled rules, score and moves, shared by every search. Plain Python has the last word."""
