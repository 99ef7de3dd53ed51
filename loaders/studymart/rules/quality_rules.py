"""The custom Data Quality rules that REDCap downloads."""

import re
from collections.abc import Iterable, Iterator

from studymart.errors import InputError
from studymart.rules.rule import Rule
from studymart.sources.files.latin import latin
from studymart.sources.files.table import Table
from studymart.sources.redcap.project import QualityRule


def read_quality_rules(table: Table) -> Iterator[Rule]:
    """A rule's id comes from its name, not its place, so that queries keep their ids when rules are added."""
    for line, record in table.records():
        name, where = record["rulename"], f"{table.path.name}, line {line}"
        if not name or not record["rulelogic"]:
            raise InputError(f"{where}: the rule lacks its name or its logic. Fill it in, or delete the row.")
        yield Rule(_rule_id(name), record["rulelogic"], message=name, where=where, may_share_id=True)


def project_rules(rules: Iterable[QualityRule], given: Iterable[Rule]) -> list[Rule]:
    """The rules of the project XML. Where a downloaded file has a rule of the same name, that one counts."""
    downloaded = {rule.message for rule in given if rule.may_share_id}
    return [
        Rule(_rule_id(name), logic, name or "Unnamed rule", "the project XML", may_share_id=True, is_from_server=True)
        for name, logic in rules
        if name not in downloaded
    ]


def _rule_id(name: str) -> str:
    return re.sub(r"[^a-z0-9]+", "_", latin(name).lower()).strip("_") or "unnamed"
