"""Logic text to one DuckDB expression that never raises, and is NULL wherever it cannot be decided."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from studymart.logic import syntax
from studymart.logic.comparisons import compare, compares_dates, is_undecided_if_blank
from studymart.logic.errors import LogicError, MistakeError, UndecidableError
from studymart.logic.functions import numbers
from studymart.logic.functions.catalogue import find_function
from studymart.logic.parser import parse
from studymart.logic.scope import Reference, Scope
from studymart.logic.sides import ANY_CONDITION, ANY_VALUE, Purpose, Side
from studymart.logic.sql import bind, bracket_depth, case, chain
from studymart.logic.values import (
    UNKNOWN,
    Value,
    as_text,
    as_truth,
    number_literal,
    text_literal,
    truth_value,
    zero_if_blank,
)
from studymart.logic.variables import Variables

# DuckDB refuses an expression 1,000 levels deep, and one pair of brackets can hold a few levels.
MAX_SQL_DEPTH = 280
MISSING_CODE_TESTS = ("isblankormissingcode", "ismissingcode", "isblanknotmissingcode", "hasmissingcode")


@dataclass(frozen=True)
class Compiled:
    sql: str
    # Distinct, in order of first use.
    references: tuple[Reference, ...]
    uses_clock: bool
    # Why parts of the expression are always NULL.
    undecidable: tuple[str, ...]
    # The distinct SQL of each side's reading. There is one where browser and server cannot differ.
    readings: tuple[str, ...] = ()
    # The references that leave their comparison undecided when they are blank.
    undecided_if_blank: tuple[Reference, ...] = ()


def compile_condition(text: str, scope: Scope, read: Callable[[Reference], str]) -> Compiled:
    """A BOOLEAN. `read` gives the VARCHAR SQL of an input, which is '' for blank and NULL for unknown."""
    return compile_logic(text, scope, read, ANY_CONDITION)


def compile_value(text: str, scope: Scope, read: Callable[[Reference], str]) -> Compiled:
    """A VARCHAR, '' for a blank result. Numbers have a dot and full precision; dates are ISO."""
    return compile_logic(text, scope, read, ANY_VALUE)


def compile_logic(text: str, scope: Scope, read: Callable[[Reference], str], purpose: Purpose) -> Compiled:
    return _Compiler(text, scope, read, purpose).compile()


class _Compiler:
    def __init__(self, text: str, scope: Scope, read: Callable[[Reference], str], purpose: Purpose) -> None:
        self._text = text
        self._scope = scope
        self._variables = Variables(scope, read, purpose)
        self._purpose = purpose
        self._side = purpose.sides[0]
        self._undecided_if_blank: dict[Reference, None] = {}
        self._uses_clock = False
        self._undecidable: dict[str, None] = {}

    def compile(self) -> Compiled:
        nodes = [node for node, _ in syntax.walk(parse(self._text))]
        readings = tuple(dict.fromkeys(self._reading(nodes, side) for side in self._purpose.sides))
        sql = readings[0]
        if self._purpose.is_condition and len(readings) > 1:
            sql = bind(lambda one, other: case((f"{one} = {other}", one)), *readings)
        references, doubts = self._variables.references, tuple(self._undecided_if_blank)
        return Compiled(sql, references, self._uses_clock, tuple(self._undecidable), readings, doubts)

    def _reading(self, nodes: list[syntax.Node], side: Side) -> str:
        self._side = side
        callers = {
            id(node.operands[0]): node.function for node in nodes if isinstance(node, syntax.Call) and node.operands
        }
        # Children come before their parent, so a stack does what recursion would, at any depth.
        stack: list[Value] = []
        for node in nodes:
            values = [stack.pop() for _ in node.children][::-1]
            try:
                stack.append(self._value(node, values, callers.get(id(node))))
            except UndecidableError as error:
                stack.append(self._unknown(error))
            except MistakeError as error:
                raise LogicError.at(self._text, node.start, str(error)) from None
        result = stack.pop()
        if self._purpose.is_condition:
            sql = self._truth(result)
        else:
            sql = as_text(result if result.literal is None else self._dated(result))
        if bracket_depth(sql) > MAX_SQL_DEPTH:
            raise LogicError("The logic is nested too deeply for the database. Split it over several fields.")
        return sql

    def _value(self, node: syntax.Node, values: list[Value], caller: str | None) -> Value:
        """`caller` is the function whose first argument the node is."""
        match node:
            case syntax.Number():
                return number_literal(float(node.text))
            case syntax.Text():
                return self._quoted(node.value)
            case syntax.Boolean():
                return replace(truth_value(str(node.value).lower()), literal=str(int(node.value)))
            case syntax.Variable():
                return self._variable(node, caller)
            case syntax.Signed():
                _refuse_signed_power(node)
                return numbers.signed(node.sign, values[0])
            case syntax.Power():
                _refuse_power_chain(node)
                return numbers.power(*values)
            case syntax.Arithmetic():
                return numbers.arithmetic(node.operators, [zero_if_blank(value) for value in values])
            case syntax.Comparison():
                return self._comparison(node.operator, *values)
            case syntax.Logical():
                return truth_value(chain(node.operator, [self._truth(value) for value in values]))
            case syntax.Call():
                return self._call(node, values)
            case _:
                (grouped,) = values
                return grouped

    def _comparison(self, operator: str, left: Value, right: Value) -> Value:
        if compares_dates(operator, left, right):
            left, right = self._dated(left), self._dated(right)
        for value, other in ((left, right), (right, left)):
            if value.reference and is_undecided_if_blank(operator, value, other):
                self._undecided_if_blank[value.reference] = None
        return compare(operator, left, right, self._side)

    def _variable(self, variable: syntax.Variable, caller: str | None) -> Value:
        if caller == "ticks":
            return self._variables.ticks(variable)
        if caller in MISSING_CODE_TESTS and self._variables.is_whole_checkbox(variable):
            raise UndecidableError(f"{caller}() is not evaluated for a whole checkbox such as [{variable.name}]")
        return self._variables.value(variable, self._side)

    def _call(self, call: syntax.Call, values: list[Value]) -> Value:
        function = find_function(call.function, len(values))
        if call.function == "ticks" and not isinstance(call.operands[0], syntax.Variable):
            raise MistakeError("ticks() counts the boxes of a checkbox field. Write ticks([checkbox]).")
        if call.function == "matches" and values[0].reference:
            self._undecided_if_blank[values[0].reference] = None
        if function.takes_side:
            return function.build(self._side, *values)
        if function.takes_dates:
            return function.build(*map(self._dated, values))
        if function.takes_missing_codes:
            return function.build(self._scope.missing_codes, *values)
        return function.build(*values)

    def _quoted(self, text: str) -> Value:
        day = self._scope.as_of.isoformat()
        # The run has a date and no time, and nothing recorded on that date lies in the future.
        moment = {"today": day, "now": f"{day} 23:59:59"}.get(text.lower())
        return replace(text_literal("" if text == "NaN" else text), dated=text_literal(moment) if moment else None)

    def _dated(self, value: Value) -> Value:
        self._uses_clock |= value.dated is not None
        return value.dated or value

    def _truth(self, value: Value) -> str:
        try:
            return as_truth(value)
        except UndecidableError as error:
            return as_truth(self._unknown(error))

    def _unknown(self, error: UndecidableError) -> Value:
        self._undecidable[str(error)] = None
        return UNKNOWN


def _refuse_signed_power(node: syntax.Signed) -> None:
    (operand,) = node.operands
    if node.sign == "-" and isinstance(operand, syntax.Power) and not isinstance(operand.operands[0], syntax.Group):
        raise UndecidableError("-a^b has two readings; write -(a)^(b) or (-a)^(b)")


def _refuse_power_chain(node: syntax.Power) -> None:
    exponent = node.operands[1]
    while isinstance(exponent, syntax.Signed):
        (exponent,) = exponent.operands
    if isinstance(exponent, syntax.Power):
        raise UndecidableError("a^b^c has two readings; add brackets")
