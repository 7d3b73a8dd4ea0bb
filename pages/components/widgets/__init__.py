"""Charts, forms and views that several pages show."""
