"""Ways to build a first roster for a method to start from."""
