"""Where a sign-in lands on its way to a phone's screen."""

from pages.components.frame.shell import page
from pages.components.screens.hand_over import open_screen
from solver.text import Text

page(Text("My duties", "Mi servicio"), lambda: open_screen("duty"), heading=False)
