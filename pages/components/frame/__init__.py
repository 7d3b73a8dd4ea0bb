"""The frame around every page, and the ways from one page to another."""
