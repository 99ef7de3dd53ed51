"""Runs studies through a commit and through the working tree, and lists what differs. See docs/compare.md."""
