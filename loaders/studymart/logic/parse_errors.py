"""Says in plain words why logic does not parse."""

from lark import Token

from studymart.logic.errors import CommentedOutError, LogicError

CURLY_QUOTES = "‘’‚“”„´`′″"
RETYPE_QUOTES = "Retype it as a straight quote (' or \"); word processors change them."
CHARACTER_MENDS = {
    "[": "This [ is not closed. Add the ].",
    "]": "This ] closes nothing. Add the [ or remove it.",
    "&": "Write 'and' in place of a single &.",
    "|": "Write 'or' in place of a single |.",
    "%": "Write mod(a, b) for a remainder.",
    ";": "Arguments are separated by commas, not by semicolons.",
    "≤": "Write <= in place of ≤.",
    "≥": "Write >= in place of ≥.",
    "≠": "Write <> in place of ≠.",
    "−": "This dash is not a minus sign. Retype it as -.",
    "–": "This dash is not a minus sign. Retype it as -.",
}
VALUE_ENDS = ("NUMBER", "TEXT", "BOOLEAN", "REFERENCE", "_CLOSE")


def bad_character(text: str, offset: int) -> LogicError:
    character = text[offset]
    if character in CURLY_QUOTES:
        reason = f"{character} is a curly quote. {RETYPE_QUOTES}"
    elif character in "'\"":
        ends_curly = any(quote in text[offset:] for quote in CURLY_QUOTES)
        mend = f"It seems to end in a curly quote. {RETYPE_QUOTES}" if ends_curly else f"Add the closing {character}."
        reason = f"This quoted text is not closed. {mend}"
    else:
        reason = CHARACTER_MENDS.get(character, f"{character!r} has no meaning here. Remove it, or put it in quotes.")
    return LogicError.at(text, offset, reason)


def bad_token(text: str, before: list[Token], token: Token | None) -> LogicError:
    """`token` cannot follow `before`; None is the end of the text."""
    last = before[-1] if before else None
    unclosed = _unclosed_brackets(before)
    if last is not None and last.type == "NAME":
        return _error(text, last, _bare_word_reason(last))
    if token is None:
        if last is None and text.strip():
            return CommentedOutError("There is no logic here. A comment (# or //) runs to the end of its line.")
        if last is None:
            return LogicError("There is no logic here. Write a condition or a formula.")
        if unclosed and last.type in VALUE_ENDS:
            return _error(text, unclosed[-1], "This ( is not closed. Add the ).")
        return _error(text, last, f"The logic stops after '{last}'. Add the value that should follow.")
    if token.type == "_CLOSE" and not unclosed:
        reason = "This ) closes nothing. Add the ( or remove it."
    elif last is not None and last.type == token.type == "COMPARE":
        reason = f"'{last}{token}' is not a comparison. Use one of = <> < <= > >=."
    elif last is None or last.type not in VALUE_ENDS:
        reason = f"A value is missing before '{token}'."
    elif token.type == "COMPARE":
        reason = "Comparisons cannot be chained. Write each in full and join them with 'and'."
    elif token.type == "_COMMA":
        reason = "A comma only separates a function's arguments. Write decimals with a dot."
    else:
        reason = f"An operator such as 'and', 'or' or '=', or a comma, is missing before {token[:40]}."
    return _error(text, token, reason)


def _bare_word_reason(word: Token) -> str:
    if word.lower() == "not":
        return "Write !(...), with brackets round the condition; a rule in study.yml may also write not(...)."
    return f"'{word}' is a bare word. Write [{word}] for a field, or '{word}' in quotes for text."


def _unclosed_brackets(tokens: list[Token]) -> list[Token]:
    opened = []
    for token in tokens:
        if token.type == "_OPEN":
            opened.append(token)
        elif token.type == "_CLOSE":
            opened.pop()
    return opened


def _error(text: str, token: Token, reason: str) -> LogicError:
    return LogicError.at(text, token.start_pos or 0, reason)
