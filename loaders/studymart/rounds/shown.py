"""A query's value as its site knows it: with labels for codes, and dates in the order of the form."""

import re
from typing import Any

import duckdb

RULE_PIECE = re.compile(r"(?:^|; )((?:\[[^\[\]]+\])+) = ")
REFERENCE = re.compile(r"(?P<field>\w+)(?:\((?P<code>[^()]*)\))?(?::.*)?")
ISO_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?=$| \d)")
ISO_LIMIT = re.compile(r"\b(\d{4})-(\d\d)-(\d\d)\b")
DAY_ORDERS = {"dmy": r"\3-\2-\1", "mdy": r"\2-\3-\1"}
TICKS = {"0": "not ticked", "1": "ticked"}


def show_values(db: duckdb.DuckDBPyConnection, lines: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The lines with `masked_value` reworded, and date limits in the same order. What is masked stays so."""
    with_rules = {line["record_id"] for line in lines if RULE_PIECE.match(line["masked_value"] or "")}
    terms = _Terms(db, [record_id for record_id in with_rules if record_id])
    return [line | {"masked_value": terms.of_line(line)} | terms.of_limits(line) for line in lines]


class _Terms:
    def __init__(self, db: duckdb.DuckDBPyConnection, records_with_rules: list[str]) -> None:
        fields = db.sql("""
            select field, any_value(fields.label), any_value(validation), bool_or(code is not null)
            from intermediate.int_variables inner join intermediate.int_fields as fields using (field) group by field
        """).fetchall()
        self._labels = {field: label or field for field, label, _, _ in fields}
        self._day_orders = {field: DAY_ORDERS.get((validation or "")[-3:]) for field, _, validation, _ in fields}
        self._checkboxes = {field for field, _, _, is_checkbox in fields if is_checkbox}
        self._choices = dict(db.sql("select (field, code), label from raw.choices").fetchall())
        self._missing = dict(db.sql("select code, label from raw.missing_codes").fetchall())
        self._events = dict(db.sql("select event, label from intermediate.int_events").fetchall())
        # Rules read numbers and dates in a standard spelling.
        respelled = """
            select (record_id, field, standard_text), min(value)
            from intermediate.int_read_cells inner join intermediate.int_rows using (row_id)
            where standard_text != value and record_id in (select unnest(?::varchar[])) group by all
        """
        self._entered = dict(db.execute(respelled, [records_with_rules]).fetchall()) if records_with_rules else {}

    def of_line(self, line: dict[str, Any]) -> str | None:
        value, field, check_id = line["masked_value"], line["field"], line["check_id"]
        if value is None or value == "(masked)":
            return value and str(value)
        if check_id.startswith("rule:") and RULE_PIECE.match(value):
            pieces = RULE_PIECE.split(value)[1:]
            pairs = zip(pieces[::2], pieces[1::2], strict=True)
            return "\n".join(self._of_reference(line["record_id"], spelling, read) for spelling, read in pairs)
        if field in self._checkboxes:
            return self._of_boxes(field, value, check_id)
        if check_id == "conflicting_value":
            return " | ".join(self._of_value(field, each) for each in value.split(" | "))
        return self._of_value(field, value)

    def of_limits(self, line: dict[str, Any]) -> dict[str, str]:
        order = self._day_orders.get(line["field"])
        if not order or line["check_id"] != "out_of_range" or "message" not in line:
            return {}
        label = self._labels[line["field"]]
        return {"message": label.join(ISO_LIMIT.sub(order, piece) for piece in line["message"].split(label))}

    def _of_value(self, field: str | None, value: str) -> str:
        label = self._choices.get((field, value)) or self._missing.get(value)
        if label and label != value:
            return f"{label} ({value})"
        order = self._day_orders.get(field)
        return ISO_DAY.sub(order, value, count=1) if order and ISO_DAY.match(value) else value

    def _of_boxes(self, field: str, value: str, check_id: str) -> str:
        if check_id == "conflicting_value":
            boxes = re.findall(r"box ([^:]+): ([^;]+)", value)
            ticks = ((code, " | ".join(TICKS.get(tick, tick) for tick in seen.split(" | "))) for code, seen in boxes)
            return "\n".join(f"{self._of_value(field, code)}: {seen}" for code, seen in ticks) or value
        # One text alone is what a box holds in place of a tick, and is no code.
        if check_id == "invalid_choice" and ", " not in value:
            return value
        return "\n".join(self._of_value(field, code) for code in value.split(", "))

    def _of_reference(self, record_id: str | None, spelling: str, value: str) -> str:
        parts = re.findall(r"\[([^\[\]]+)\]", spelling)
        matches = [(part, REFERENCE.fullmatch(part)) for part in reversed(parts)]
        for part, match in matches:
            if match and (field := match["field"]) in self._labels:
                others = [
                    self._events.get(each) or each.removesuffix("-name").replace("-", " ")
                    for each in parts
                    if each != part
                ]
                label = ", ".join([self._labels[field].rstrip(":"), *others])
                if match["code"] is not None:
                    box = self._choices.get((field, match["code"]), match["code"])
                    return f"{label}, {box}: {TICKS.get(value, value)}"
                if field in self._checkboxes:
                    return f"{label}: {value}"
                return f"{label}: {self._of_value(field, self._entered.get((record_id, field, value), value))}"
        return f"{spelling} = {value}"
