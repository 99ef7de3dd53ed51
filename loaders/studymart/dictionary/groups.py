"""A dictionary with custom types and repeating groups, expanded as it was for the server."""

from studymart.dictionary.expand import Mode, expand_fields, has_directives
from studymart.sources.landing import Landing
from studymart.sources.redcap.project import Project


def expand_directives(project: Project, mode: Mode, file_name: str, landing: Landing) -> None:
    if not has_directives(project.fields):
        return
    expansion = expand_fields(project.fields, mode, file_name)
    project.fields = expansion.fields
    message = f"Its custom types and repeating groups are expanded with repeat_mode '{mode}', which study.yml can set."
    landing.notice("dictionary_expanded", file_name, message)
    taken = set(project.forms)
    tables: dict[tuple[str, str], str] = {}
    for member in expansion.members:
        if (member.form, member.group) not in tables:
            name = f"{member.form}_{member.group}"
            while name in taken:
                name += "_group"
            taken.add(name)
            tables[member.form, member.group] = name
        landing.add(
            "group_members",
            field=member.field,
            form=member.form,
            table_name=tables[member.form, member.group],
            column_name=member.column,
            repetitions=member.repetitions,
            group_names=member.groups,
        )
