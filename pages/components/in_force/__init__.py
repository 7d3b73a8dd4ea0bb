"""Putting a roster in force, and saying which one is."""

from pages.components.in_force.action import in_force_button
from pages.components.in_force.mark import duty_address, force_pill, phone_address, show_in_force

__all__ = ["duty_address", "force_pill", "in_force_button", "phone_address", "show_in_force"]
