"""What a formula gives, told from its text alone, so that a column keeps its type from one export to the next."""

from collections.abc import Mapping

from studymart.logic import syntax
from studymart.logic.parser import parse
from studymart.logic.scope import FieldInfo
from studymart.logic.values import DATE_PATTERN, NUMBER_PATTERN, fits

TEXT_FUNCTIONS = ("left", "right", "mid", "trim", "upper", "lower", "replace_text", "concat", "concat_ws")
NUMERIC_SMART_VARIABLES = ("arm-number", "current-instance")


def result_type(formula: str, fields: Mapping[str, FieldInfo]) -> tuple[str, list[str]]:
    """The data type and, where every outcome is a word in quotes, those words as levels: in order, No before Yes."""
    outcomes = [node for node in _outcomes(parse(formula)) if node not in (syntax.Text(""), syntax.Text("NaN"))]
    types = {_type(node, fields) for node in outcomes} or {"numeric"}
    if types == {"date", "datetime"}:
        return "datetime", []
    if len(types) == 1 and types != {"text"}:
        return types.pop(), []
    words = list(dict.fromkeys(node.value for node in outcomes if isinstance(node, syntax.Text)))
    if not all(isinstance(node, syntax.Text) for node in outcomes):
        return "text", []
    return "categorical", no_before_yes(words)


def no_before_yes(labels: list[str]) -> list[str]:
    lowered = [label.lower() for label in labels]
    if "yes" not in lowered or "no" not in lowered[lowered.index("yes") :]:
        return labels
    moved = list(labels)
    moved.insert(lowered.index("yes"), moved.pop(lowered.index("no")))
    return moved


def _outcomes(tree: syntax.Node) -> list[syntax.Node]:
    """The branches of its ifs, from left to right."""
    outcomes, pending = [], [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, syntax.Group):
            pending += node.operands
        elif isinstance(node, syntax.Call) and node.function == "if":
            pending += reversed(node.operands[1:])
        else:
            outcomes.append(node)
    return outcomes


def _type(node: syntax.Node, fields: Mapping[str, FieldInfo]) -> str:
    match node:
        case syntax.Text(value=text) if fits(DATE_PATTERN, text):
            return "datetime" if " " in text else "date"
        case syntax.Text(value=text):
            return "numeric" if fits(NUMBER_PATTERN, text) else "text"
        case syntax.Variable() if node.is_smart:
            return "numeric" if node.name in NUMERIC_SMART_VARIABLES else "text"
        case syntax.Variable():
            info = fields[node.name]
            if info.kind == "choice":
                return "numeric" if all(fits(NUMBER_PATTERN, code) for code in info.codes) else "text"
            return "numeric" if info.kind in ("number", "checkbox") else info.kind
        case syntax.Call(function="calcdate"):
            is_day = {_type(each, fields) for each in _outcomes(node.operands[0])} != {"datetime"}
            return "date" if is_day and node.operands[2] not in [syntax.Text(unit) for unit in "hms"] else "datetime"
        case syntax.Call() if node.function in TEXT_FUNCTIONS:
            return "text"
        case _:
            return "numeric"
