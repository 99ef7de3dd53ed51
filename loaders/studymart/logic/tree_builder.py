"""Makes a node for each rule of grammar.lark, as the parser reduces it."""

from typing import Any

from lark import Token, Transformer, v_args

from studymart.logic import syntax
from studymart.logic.references import read_reference
from studymart.logic.syntax import Node

OPERATOR_SPELLINGS = {"!=": "<>", "!==": "<>", "==": "="}


def _start(token: Token) -> int:
    return token.start_pos or 0


@v_args(inline=True)
class TreeBuilder(Transformer[Token, Node]):
    def any_of(self, *operands: Node) -> Node:
        return syntax.Logical(operands, "or", start=operands[0].start)

    def all_of(self, *operands: Node) -> Node:
        return syntax.Logical(operands, "and", start=operands[0].start)

    def comparison(self, left: Node, operator: Token, right: Node) -> Node:
        spelling = operator.replace(" ", "")
        return syntax.Comparison((left, right), OPERATOR_SPELLINGS.get(spelling, spelling), start=left.start)

    def sum(self, *chain: Any) -> Node:
        return syntax.Arithmetic(chain[::2], tuple(map(str, chain[1::2])), start=chain[0].start)

    product = sum

    def signed(self, sign: Token, operand: Node) -> Node:
        return syntax.Signed((operand,), str(sign), start=_start(sign))

    def negation(self, sign: Token, operand: Node) -> Node:
        return syntax.Call((operand,), "!", start=_start(sign))

    def power(self, base: Node, exponent: Node) -> Node:
        return syntax.Power((base, exponent), start=base.start)

    def group(self, operand: Node) -> Node:
        return syntax.Group((operand,), start=operand.start)

    def call(self, name: Token, *arguments: Node) -> Node:
        return syntax.Call(arguments, name.lower(), start=_start(name))

    def number(self, token: Token) -> Node:
        return syntax.Number(str(token), start=_start(token))

    def text(self, token: Token) -> Node:
        return syntax.Text(token[1:-1], start=_start(token))

    def boolean(self, token: Token) -> Node:
        return syntax.Boolean(token.lower() == "true", start=_start(token))

    def reference(self, token: Token) -> Node:
        return read_reference(str(token), _start(token))
