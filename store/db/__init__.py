"""The DuckDB file: where it is, its tables, and how it is read and written."""
