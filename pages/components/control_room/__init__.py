"""The roster in force: putting it there, and showing it on the wall and on phones."""
