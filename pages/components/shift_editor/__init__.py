"""Setting up and changing a shift on the page. Every edit is written as files, and read again."""
