"""The unique names of data access groups that are known by their labels alone."""

from collections.abc import Collection, Iterable

from studymart.sources.redcap.labels import unique_group_name, with_clash_endings
from studymart.sources.redcap.project import Group


def derived_groups(labels: Iterable[str], taken: Collection[str] = ()) -> list[Group]:
    """In the order of their labels, which is the order in which REDCap settles a clash."""
    groups: dict[str, Group] = {}
    for label in sorted(labels, key=lambda label: label.strip().casefold()):
        names = with_clash_endings(unique_group_name(label))
        name = next(name for name in names if name not in groups and name not in taken)
        groups[name] = Group(name, label)
    return list(groups.values())
