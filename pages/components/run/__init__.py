"""The parts of a run's page, and the list of runs."""
