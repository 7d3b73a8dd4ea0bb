"""One module for each kind of file: from its rows to what they say."""
