"""The template method: what centres do by hand, with fixed patterns on lanes of sectors."""

from solver.methods.template.plan import keeps_rest, template_roster

__all__ = ["keeps_rest", "template_roster"]
