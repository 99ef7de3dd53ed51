"""Query rounds: the history, the sheets for sites, and their answers."""
