"""The custom Data Quality rules that REDCap downloads."""

import re
from collections.abc import Iterator

from studymart.errors import InputError
from studymart.inputs.latin import latin
from studymart.inputs.table import Table
from studymart.rules.rule import Rule


def read_quality_rules(table: Table) -> Iterator[Rule]:
    """A rule's id comes from its name, not its place, so that queries keep their ids when rules are added."""
    for line, record in table.records():
        name, where = record["rulename"], f"{table.path.name}, line {line}"
        if not name or not record["rulelogic"]:
            raise InputError(f"{where}: the rule lacks its name or its logic. Fill it in, or delete the row.")
        rule_id = re.sub(r"[^a-z0-9]+", "_", latin(name).lower()).strip("_")
        yield Rule(rule_id or "unnamed", record["rulelogic"], message=name, where=where, may_share_id=True)
