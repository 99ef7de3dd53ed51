"""Cuts: the data of one day, kept under a name. docs/changes.md describes their format."""
