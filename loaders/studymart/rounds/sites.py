"""The sites that a command names, and that it prints."""

from collections.abc import Sequence

import duckdb

from studymart.errors import InputError, did_you_mean

# What --site, the console and a file's name call the patients without a site. The history has '' for them.
NO_SITE = "no_site"


def site_labels(db: duckdb.DuckDBPyConnection) -> dict[str, str]:
    found = db.sql("""
        select coalesce(site, ''), coalesce(min(label), site, 'No site')
        from (
            select site from intermediate.int_rows union select site from issues union select site from history.queries
            union select site from raw.sites
        )
        left join raw.sites using (site)
        group by site order by site nulls last
    """)
    return dict(found.fetchall())


def find_sites(db: duckdb.DuckDBPyConnection, names: Sequence[str]) -> list[str]:
    """Each site by its name or label, in any case."""
    labels = site_labels(db) if names else {}
    found = []
    for name in names:
        loose = [site for site in labels if name.casefold() in ((site or NO_SITE).casefold(), labels[site].casefold())]
        matches = [name] if name in labels else loose
        if len(matches) != 1:
            mend = did_you_mean(name, labels) or " 'studymart queries send --dry-run' lists the sites."
            raise InputError(f"--site: the study has {'several sites' if matches else 'no site'} '{name}'.{mend}")
        found += matches
    return sorted(set(found))


class ConsoleNames:
    """Where a study marks its sites as identifiers, they get numbers."""

    def __init__(self, db: duckdb.DuckDBPyConnection) -> None:
        is_secret = db.sql("from intermediate.int_variables where role = 'site' and is_identifier").fetchall()
        self._numbers = {site: number for number, site in enumerate(site_labels(db), 1)} if is_secret else {}

    def of(self, site: str | None) -> str:
        if not site:
            return NO_SITE
        return f"site #{self._numbers.get(site, 0)}" if self._numbers else site
