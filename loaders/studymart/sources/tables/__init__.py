"""Wide study tables, with their dictionary and range table."""
