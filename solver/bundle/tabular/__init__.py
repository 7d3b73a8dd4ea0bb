"""From a file's bytes to rows of clean cells, whatever program saved it."""
