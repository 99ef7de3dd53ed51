"""Logic text to a tree."""

import re
from functools import cache
from importlib.resources import files

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from studymart.logic.errors import CommentedOutError, LogicError
from studymart.logic.parse_errors import bad_character, bad_token
from studymart.logic.references import MalformedReferenceError
from studymart.logic.syntax import Node, Variable, walk
from studymart.logic.tree_builder import TreeBuilder

MAX_CHARACTERS = 200_000
MAX_DEPTH = 250
NOT_TEXT = re.compile(r"[\0\ud800-\udfff]")
QUOTED_OR_COMMENT = re.compile(r"""'[^']*'|"[^"]*"|(?P<comment>(?:#|//)[^\r\n]*)""")


def parse(text: str) -> Node:
    if len(text) > MAX_CHARACTERS:
        raise LogicError(f"The logic is longer than {MAX_CHARACTERS:,} characters. Split it over several fields.")
    if found := NOT_TEXT.search(text):
        raise LogicError.at(text, found.start(), "This character is not text. Remove it.")
    tree = _read_tree(text)
    _refuse_swallowed_logic(text)
    for node, depth in walk(tree):
        if depth > MAX_DEPTH:
            reason = f"The logic is nested more than {MAX_DEPTH} levels deep. Split it over several fields."
            raise LogicError.at(text, node.start, reason)
    return tree


def field_spans(text: str) -> list[tuple[int, int, str]]:
    """The start, end and name of each field in the logic, left to right; not events, codes, quotes or comments."""
    return [
        (node.start, node.start + len(node.name), node.name)
        for node, _ in walk(parse(text))
        if isinstance(node, Variable) and not node.is_smart
    ]


def has_comment_after_logic(text: str) -> bool:
    """REDCap takes only whole lines as comments."""
    starts = (found.start() for found in QUOTED_OR_COMMENT.finditer(text) if found["comment"])
    return any(re.split(r"[\r\n]", text[:start])[-1].strip() for start in starts)


@cache
def _parser() -> Lark:
    grammar = files("studymart.logic").joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", transformer=TreeBuilder())


def _read_tree(text: str) -> Node:
    # Tokens are fed one by one so that an error can be explained by what came before it.
    session = _parser().parse_interactive("")
    accepted: list[Token] = []
    try:
        for token in _parser().lex(text):
            session.feed_token(token)
            accepted.append(token)
        tree = session.feed_token(Token("$END", ""))
    except UnexpectedCharacters as error:
        raise bad_character(text, error.pos_in_stream or 0) from None
    except UnexpectedToken as error:
        raise bad_token(text, accepted, None if error.token.type == "$END" else error.token) from None
    except MalformedReferenceError as error:
        raise LogicError.at(text, error.start, str(error)) from None
    assert isinstance(tree, Node)
    return tree


def _refuse_swallowed_logic(text: str) -> None:
    """Some exports turn line breaks into spaces, and a comment then hides the logic that followed it."""
    if re.search(r"[\r\n]", text.strip()):
        return
    for found in QUOTED_OR_COMMENT.finditer(text):
        if found["comment"] and "[" in found["comment"]:
            reason = "This comment may hide logic that lost its line break. Put the comment on a line of its own."
            raise CommentedOutError.at(text, found.start(), reason)
