"""Latin letters for titles in any script."""

import unicodedata

from anyascii import anyascii


def latin(text: str) -> str:
    """Letters and digits are transliterated; punctuation and symbols stay, for the naming rules to drop."""
    if text.isascii():
        return text
    return "".join(
        anyascii(character).replace("'", "").replace("`", "") if _is_written(character) else character
        for character in unicodedata.normalize("NFC", text)
    )


def _is_written(character: str) -> bool:
    return unicodedata.category(character)[0] in "LM" or character.isdecimal()
