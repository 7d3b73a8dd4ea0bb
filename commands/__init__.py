"""The commands of `estadillo`, one to a file. `cli.py` joins them."""
