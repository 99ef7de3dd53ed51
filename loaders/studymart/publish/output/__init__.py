"""The output folder: the files that a run writes, and moving them into place whole."""
