"""Timelines, charts, papers and the report, as HTML that opens offline."""
