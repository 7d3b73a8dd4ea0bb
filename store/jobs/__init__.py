"""From a request to a stored run: its folder, the queue, the worker, and recovery if it dies."""
