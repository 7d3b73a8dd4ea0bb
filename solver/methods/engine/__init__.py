"""What every searching method runs on: the searches, their race, and its stages."""
