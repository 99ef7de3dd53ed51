"""Definitions that every layer uses. Nothing here reads a file or opens a database."""
