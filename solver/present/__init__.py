"""What pages, commands and exports say about a run, as plain data."""
