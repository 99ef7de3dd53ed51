"""Branching logic and calculations."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from studymart.dictionary.findings import Finding, Report, error, warning
from studymart.fields import Field
from studymart.logic.codes import stray_codes
from studymart.logic.compiler import compile_condition, compile_value
from studymart.logic.errors import CommentedOutError, LogicError, MistakeError, UndecidableError
from studymart.logic.parser import has_comment_after_logic, parse
from studymart.logic.scope import Scope
from studymart.logic.syntax import Arithmetic, Call, Node, Number, Variable, walk
from studymart.logic.tags import calculations
from studymart.logic.variables import Variables

BRANCHING = "Branching logic"
CALCULATION = "Calculation"
STUDYMART_FUNCTIONS = ("matches", "ticks")


def check_logic(fields: Sequence[Field], scope: Scope) -> Report:
    findings: list[Finding] = []
    inputs: dict[str, list[str]] = {}
    expressions = unparsed = 0
    for field in fields:
        formulas = calculations(field)
        if field.field_type == "calc" and not formulas:
            findings.append(error(field, "The calc field has no formula. Write one, or change the field's type."))
        for role, text in ((BRANCHING, field.branching_logic or None), *((CALCULATION, each) for each in formulas)):
            if text is None:
                continue
            expressions += 1
            try:
                tree = parse(text)
            except LogicError as fault:
                unparsed += 1
                findings.append(_unparsed(field, role, fault))
                continue
            findings.extend(_check_expression(field, role, text, tree, scope))
            if role == CALCULATION:
                inputs.setdefault(field.name, []).extend(_same_row_inputs(tree))
            elif field.name in _same_row_inputs(tree):
                findings.append(warning(field, f"{role} reads the field that it hides. Check the field's name."))
    findings.extend(_check_cycles(fields, inputs))
    return Report(len(fields), expressions, unparsed, tuple(findings))


def check_conditions(conditions: Sequence[tuple[str, str, str]], scope: Scope) -> Report:
    """Logic that belongs to no field, each as its name, its role and its text. It has no row, so that is 0."""
    findings: list[Finding] = []
    unparsed = 0
    for name, role, text in conditions:
        owner = Field(name, "")
        try:
            findings.extend(_check_expression(owner, role, text, parse(text), scope))
        except LogicError as fault:
            unparsed += 1
            findings.append(_unparsed(owner, role, fault))
    return Report(0, len(conditions), unparsed, tuple(findings))


def _unparsed(field: Field, role: str, fault: LogicError) -> Finding:
    report = warning if isinstance(fault, CommentedOutError) else error
    return report(field, f"{role} does not parse, {fault}")


def _check_expression(field: Field, role: str, text: str, tree: Node, scope: Scope) -> Iterator[Finding]:
    # The compiler stops at its first fault, so the names are all looked up first.
    faults = {fault.reason: fault for fault in _unknown_names(text, tree, scope)}
    if faults:
        yield from (error(field, f"{role}, {fault}") for fault in faults.values())
        return
    try:
        compiled = (compile_value if role == CALCULATION else compile_condition)(text, scope, lambda _: "null")
    except LogicError as fault:
        yield error(field, f"{role}, {fault}")
        return
    for reason in compiled.undecidable:
        yield warning(field, f"{role} cannot be fully checked against records: {reason}.")
    doubts = dict.fromkeys(_doubts(text, tree, scope))
    yield from (warning(field, f"{role} {doubt}") for doubt in doubts)


def _unknown_names(text: str, tree: Node, scope: Scope) -> Iterator[LogicError]:
    variables = Variables(scope, lambda _: "null")
    for node, _ in walk(tree):
        if isinstance(node, Variable) and not variables.is_whole_checkbox(node):
            try:
                variables.value(node)
            except MistakeError as mistake:
                yield LogicError.at(text, node.start, str(mistake))
            except UndecidableError:
                continue


def _doubts(text: str, tree: Node, scope: Scope) -> Iterator[str]:
    for node, _ in walk(tree):
        match node:
            case Call(function="not"):
                yield "uses not(), which REDCap does not have. Write !(...) instead."
            case Call(function=function) if function in STUDYMART_FUNCTIONS:
                yield f"uses {function}(), which REDCap does not have. Keep it for rules in study.yml."
            case Arithmetic(operators=operators, operands=operands):
                divisors = [each for sign, each in zip(operators, operands[1:], strict=True) if sign == "/"]
                if any(isinstance(each, Number) and float(each.text) == 0 for each in divisors):
                    yield "divides by zero, which always gives blank."
    if has_comment_after_logic(text):
        yield "has a comment after logic on the same line, which REDCap refuses. Give it a line of its own."
    # Only a warning, as the code may be one of the project's own missing-data codes.
    yield from (stray.words for stray in stray_codes(tree, scope))


def _same_row_inputs(tree: Node) -> list[str]:
    """A running total may read itself at another event or instance, so those references do not count."""
    return [
        node.name
        for node, _ in walk(tree)
        if isinstance(node, Variable)
        and node.event in (None, "event-name")
        and node.instance in (None, "current-instance")
    ]


def _check_cycles(fields: Sequence[Field], inputs: dict[str, list[str]]) -> Iterator[Finding]:
    by_name = {field.name: field for field in fields}
    remaining = dict(inputs)
    while cycle := _find_cycle(remaining):
        path = " -> ".join(cycle)
        yield error(by_name[cycle[0]], f"The calculation is circular: {path}. Remove one of these references.")
        for name in cycle[1:]:
            del remaining[name]


def _find_cycle(inputs: dict[str, list[str]]) -> list[str]:
    """Fields that each read the next, the last being the first again."""
    try:
        TopologicalSorter(inputs).prepare()
    except CycleError as found:
        return list(reversed(found.args[1]))
    return []
