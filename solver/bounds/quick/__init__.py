"""The quick bound: counts the work to be done against what people can give."""
