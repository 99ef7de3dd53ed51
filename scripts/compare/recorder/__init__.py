"""Takes a study through one tree's commands, and records the results. A change in here empties the cache."""
