"""The roster in force as it stands at one moment: on the wall, and on a phone."""
