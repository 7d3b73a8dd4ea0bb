"""What every searching method runs on: the searches, and the race between them."""
