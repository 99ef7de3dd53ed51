"""A rule of the study's own, wherever it was written."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rule:
    """`where` names the file and line for messages. REDCap lets two rules have one name: they `may_share_id`.

    A rule that came with the project XML `is_from_server`: the user may not be free to mend it.
    """

    rule_id: str
    logic: str
    message: str
    where: str
    form: str | None = None
    field: str | None = None
    may_share_id: bool = False
    is_from_server: bool = False
