"""What every part of a page uses: language, messages and addresses."""
