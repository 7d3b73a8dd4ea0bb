"""Forms, charts and wording that pages share."""
