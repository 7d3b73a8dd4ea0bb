"""Replanning in mid-shift: what happened, what changes, and the remedies if nothing will do."""
