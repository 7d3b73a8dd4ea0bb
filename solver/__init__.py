"""Rosters from problems. Nothing here knows of the dashboard or the history."""

from solver.errors import InputError
from solver.people import Controller, Limit
from solver.problem import Problem
from solver.result import Progress, Result
from solver.roster import Position, Roster
from solver.sector import Sector
from solver.settings import Settings
from solver.solving import assess, solve

__all__ = [
    "Controller",
    "InputError",
    "Limit",
    "Position",
    "Problem",
    "Progress",
    "Result",
    "Roster",
    "Sector",
    "Settings",
    "assess",
    "solve",
]
