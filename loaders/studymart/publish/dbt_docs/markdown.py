"""Putting the study's own words into Markdown."""

import re


def plain(text: str) -> str:
    """Text that Markdown shows as it is: each sign that could mean something becomes a character reference."""
    return re.sub(r"[!-+./:-@\[-`{-~]|^-", lambda sign: f"&#{ord(sign[0])};", " ".join(text.split()))
