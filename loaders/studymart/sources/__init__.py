"""Reading a study's files, and landing them unchanged."""
