"""The names that the page gives to patients, sites and visits, any of which a study may mark as an identifier."""

import duckdb

MASKED = "(masked)"


class Places:
    def __init__(self, db: duckdb.DuckDBPyConnection) -> None:
        roles = db.sql("select role from intermediate.int_variables where is_identifier").fetchall()
        self._secret = {role for (role,) in roles}
        self._sites = dict(db.sql("select site, label from raw.sites").fetchall())
        self._numbers: dict[str, dict[str, int]] = {"site": {}, "event": {}}

    @property
    def shows_patients(self) -> bool:
        return "record" not in self._secret

    def patient(self, record_id: str | None) -> str:
        return "(no id)" if record_id is None else record_id if self.shows_patients else MASKED

    def site(self, site: str | None) -> str:
        if site is None:
            return "No site"
        return self._stand_in("site", "Site", site) if "site" in self._secret else self._sites.get(site) or site

    def visit(self, event: str | None, label: str | None) -> str:
        if event is None:
            return ""
        return self._stand_in("event", "Visit", event) if "event" in self._secret else label or event

    def _stand_in(self, role: str, noun: str, name: str) -> str:
        numbers = self._numbers[role]
        return f"{noun} #{numbers.setdefault(name, len(numbers) + 1)}"
