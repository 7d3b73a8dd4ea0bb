"""What the Compare and Studies pages are made of."""
