"""A run as an Excel workbook."""
