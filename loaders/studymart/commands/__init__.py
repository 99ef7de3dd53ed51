"""The steps of a command, from the given files to the output folder."""
