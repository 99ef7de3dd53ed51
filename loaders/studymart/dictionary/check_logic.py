"""Branching logic and calculations."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from studymart.dictionary.findings import Finding, Report, error, warning
from studymart.errors import did_you_mean
from studymart.logic.compiler import compile_condition, compile_value
from studymart.logic.errors import CommentedOutError, LogicError, MistakeError, UndecidableError
from studymart.logic.parser import parse
from studymart.logic.scope import Scope
from studymart.logic.syntax import Call, Comparison, Node, Number, Text, Variable, walk
from studymart.logic.tags import calculation
from studymart.logic.values import NUMBER_PATTERN, fits
from studymart.logic.variables import Variables
from studymart.shared.fields import Field

BRANCHING = "Branching logic"
CALCULATION = "Calculation"
STUDYMART_FUNCTIONS = ("matches", "ticks")


def check_logic(fields: Sequence[Field], scope: Scope) -> Report:
    findings: list[Finding] = []
    inputs: dict[str, list[str]] = {}
    expressions = unparsed = 0
    for field in fields:
        formula = calculation(field)
        if field.field_type == "calc" and not formula:
            findings.append(error(field, "The calc field has no formula. Write one, or change the field's type."))
        for role, text in ((BRANCHING, field.branching_logic or None), (CALCULATION, formula)):
            if text is None:
                continue
            expressions += 1
            try:
                tree = parse(text)
            except LogicError as fault:
                unparsed += 1
                report = warning if isinstance(fault, CommentedOutError) else error
                findings.append(report(field, f"{role} does not parse, {fault}"))
                continue
            findings.extend(_check_expression(field, role, text, tree, scope))
            if role == CALCULATION:
                inputs[field.name] = _same_row_inputs(tree)
            elif field.name in _same_row_inputs(tree):
                findings.append(warning(field, f"{role} reads the field that it hides. Check the field's name."))
    findings.extend(_check_cycles(fields, inputs))
    return Report(len(fields), expressions, unparsed, tuple(findings))


def _check_expression(field: Field, role: str, text: str, tree: Node, scope: Scope) -> Iterator[Finding]:
    # The compiler stops at its first fault, so the names are all looked up first.
    faults = {fault.reason: fault for fault in _unknown_names(text, tree, scope)}
    if faults:
        yield from (error(field, f"{role}, {fault}") for fault in faults.values())
        return
    try:
        compiled = (compile_condition if role == BRANCHING else compile_value)(text, scope, lambda _: "null")
    except LogicError as fault:
        yield error(field, f"{role}, {fault}")
        return
    for reason in compiled.undecidable:
        yield warning(field, f"{role} cannot be fully checked against records: {reason}.")
    doubts = dict.fromkeys(doubt for node, _ in walk(tree) if (doubt := _doubt(node, scope)))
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


def _doubt(node: Node, scope: Scope) -> str | None:
    match node:
        case Call(function=function) if function in STUDYMART_FUNCTIONS:
            return f"uses {function}(), which REDCap does not have. Keep it for rules in study.yml."
        case Comparison(
            operator="=" | "<>",
            operands=(Variable() as variable, Text(value=code) | Number(text=code))
            | (Text(value=code) | Number(text=code), Variable() as variable),
        ) if not variable.is_smart and variable.modifier is None:
            info = scope.fields[variable.name]
            codes = ("0", "1") if variable.code is not None else info.codes
            # Only a warning, as the code may be one of the project's own missing-data codes.
            if codes and code not in ("", "NaN", *scope.missing_codes) and not _is_among(code, codes):
                mend = did_you_mean(code, codes) or f" Its codes are {', '.join(codes[:20])}."
                return f"compares [{variable.name}] with '{code}', which is not one of its codes.{mend}"
    return None


def _is_among(code: str, codes: Sequence[str]) -> bool:
    numbers = [float(known) for known in codes if fits(NUMBER_PATTERN, known)]
    return code in codes or (fits(NUMBER_PATTERN, code) and float(code) in numbers)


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
