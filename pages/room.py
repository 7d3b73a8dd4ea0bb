"""Where a link inside the dashboard, or a sign-in, lands on its way to the wall's screen."""

from pages.components.frame.shell import page
from pages.components.screens.hand_over import open_screen
from solver.text import Text

page(Text("Control room", "Sala de control"), lambda: open_screen("room"), heading=False)
