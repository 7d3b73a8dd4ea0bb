"""The template method: what centres do by hand, with fixed patterns on lanes of sectors."""

from solver.methods.template.plan import template_roster

__all__ = ["template_roster"]
