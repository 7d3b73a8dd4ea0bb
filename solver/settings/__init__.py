"""Every setting, declared once. The form, the flags and the stored run all derive from here."""

from solver.settings.fields import Setting, describe, from_dict, to_dict, with_values
from solver.settings.methods import VARIANT_A, VARIANT_B, SaSettings, VnsSettings
from solver.settings.rules import RuleSettings
from solver.settings.score import OBJECTIVES, ScoreSettings
from solver.settings.search import DEFAULT_SECONDS, METHODS, Method, Settings

__all__ = [
    "DEFAULT_SECONDS",
    "METHODS",
    "OBJECTIVES",
    "VARIANT_A",
    "VARIANT_B",
    "Method",
    "RuleSettings",
    "SaSettings",
    "ScoreSettings",
    "Setting",
    "Settings",
    "VnsSettings",
    "describe",
    "from_dict",
    "to_dict",
    "with_values",
]
