"""Download everything about a project but its records."""

from dataclasses import dataclass, field
from typing import NamedTuple

from studymart.api.client import Client, Row
from studymart.api.errors import ApiError, RefusedError
from studymart.api.rights import rights_needed

DICTIONARY_FILE = "redcap_dictionary.csv"
PROJECT_COLUMNS = ("project_id", "project_title", "is_longitudinal", "missing_data_codes")


class _Part(NamedTuple):
    """Only `columns` are kept, as set-up files are recognised by theirs. Every reply has the first."""

    content: str
    description: str
    columns: str
    project_flag: str = ""


PARTS = {
    "redcap_instruments.csv": _Part("instrument", "instrument labels", "instrument_name instrument_label"),
    "redcap_arms.csv": _Part("arm", "arms", "arm_num name", "is_longitudinal"),
    "redcap_events.csv": _Part(
        "event",
        "events",
        "unique_event_name event_name arm_num day_offset offset_min offset_max custom_event_label event_id",
        "is_longitudinal",
    ),
    "redcap_designations.csv": _Part(
        "formEventMapping", "instrument designations", "unique_event_name form arm_num", "is_longitudinal"
    ),
    "redcap_repeats.csv": _Part(
        "repeatingFormsEvents",
        "repeating set-up",
        "form_name event_name custom_form_label",
        "has_repeating_instruments_or_events",
    ),
    "redcap_groups.csv": _Part(
        "dag", "data access groups", "unique_group_name data_access_group_name data_access_group_id"
    ),
}


@dataclass
class Setup:
    project: Row
    tables: dict[str, list[Row]]
    notes: list[str] = field(default_factory=list)

    @property
    def dictionary(self) -> list[Row]:
        return self.tables[DICTIONARY_FILE]

    @property
    def id_field(self) -> str:
        return self.dictionary[0]["field_name"]


def download_setup(client: Client) -> Setup:
    projects = client.export("project", "project_id")
    dictionary = client.export("metadata", "field_name")
    if not projects or not dictionary:
        raise ApiError(f"{client.connection.url.host}: the server sent no project or no fields. Check the token.")
    project = {column: projects[0].get(column, "") for column in PROJECT_COLUMNS}
    project |= {"server_url": str(client.connection.url), "server_version": client.version()}
    setup = Setup(project, {DICTIONARY_FILE: dictionary})
    for file_name, part in PARTS.items():
        flag = projects[0].get(part.project_flag)
        if flag == "0":
            continue
        columns = part.columns.split()
        try:
            rows = client.export(part.content, columns[0])
        except RefusedError as refusal:
            # An old server does not say whether a part applies, and refuses it when it does not.
            if flag or not part.project_flag or refusal.lacks_right:
                rights = rights_needed({"content": part.content})
                setup.notes.append(
                    f"The server would not give the {part.description}, so the download lacks {file_name}. "
                    f"The token's user needs {rights} for it."
                )
            continue
        if rows:
            setup.tables[file_name] = [{column: row.get(column, "") for column in columns} for row in rows]
    return setup
