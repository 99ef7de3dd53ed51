"""A folder of raw export CSV files, as the replies that REDCap's API would give for it."""

from dataclasses import astuple, dataclass
from pathlib import Path

from studymart.sources.files.kinds import is_dictionary, is_setup_file
from studymart.sources.files.table import open_table
from studymart.sources.redcap.dictionary import read_fields
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.setup_files import read_setup_file

Row = dict[str, object]

KEY_COLUMNS = ("redcap_event_name", "redcap_repeat_instrument", "redcap_repeat_instance")
METADATA_COLUMNS = """
    field_name form_name field_type field_label section_header select_choices_or_calculations field_note
    text_validation_type_or_show_slider_number text_validation_min text_validation_max identifier branching_logic
    required_field custom_alignment question_number matrix_group_name matrix_ranking field_annotation
"""


@dataclass
class ServedProject:
    setup: Project
    header: list[str]
    rows: list[dict[str, str]]

    @classmethod
    def read(cls, folder: Path) -> "ServedProject":
        """Several record files are merged on their keys; a table that does not start with the record id is ignored."""
        setup, others = Project(), []
        for table in map(open_table, sorted(folder.glob("*.csv"))):
            if is_dictionary(table):
                setup.fields = read_fields(table)
            elif is_setup_file(table):
                read_setup_file(table, setup)
            else:
                others.append(table)
        id_field = setup.fields[0].name
        tables = [table for table in others if table.header[0] == id_field]
        rows: dict[tuple[object, ...], dict[str, str]] = {}
        for table in tables:
            for line, cells in table.rows():
                row = dict(zip(table.header, cells, strict=True))
                key = tuple(row.get(column, "") for column in (id_field, *KEY_COLUMNS)) if tables[1:] else (line,)
                rows.setdefault(key, {}).update({column: cell for column, cell in row.items() if cell})
        header = list(dict.fromkeys([id_field, *(column for table in tables for column in table.header)]))
        return cls(setup, header, list(rows.values()))

    def information(self) -> Row:
        return {
            "project_id": int(self.setup.project_id or 1),
            "project_title": self.setup.title or "",
            "is_longitudinal": int("redcap_event_name" in self.header or bool(self.setup.events)),
            "has_repeating_instruments_or_events": int(bool(self.setup.repeats)),
            "surveys_enabled": int("redcap_survey_identifier" in self.header),
            "missing_data_codes": " | ".join(f"{code}, {label}" for code, label in self.setup.missing_codes),
        }

    def parts(self) -> dict[str, list[Row]]:
        """The replies by `content`, without those that REDCap refuses for such a project."""
        setup = self.setup
        parts: dict[str, list[Row]] = {
            "metadata": [dict(zip(METADATA_COLUMNS.split(), astuple(field), strict=False)) for field in setup.fields],
            "instrument": [
                {"instrument_name": form, "instrument_label": label} for form, label in setup.form_labels.items()
            ],
            "dag": [
                {"data_access_group_name": label, "unique_group_name": name, "data_access_group_id": group_id}
                for name, label, group_id in setup.groups
            ],
        }
        if setup.repeats:
            parts["repeatingFormsEvents"] = [
                ({"event_name": event} if event else {}) | {"form_name": form or None, "custom_form_label": ""}
                for event, form in setup.repeats
            ]
        if self.information()["is_longitudinal"]:
            arm_of = {event.name: event.arm for event in setup.events}
            parts["arm"] = [{"arm_num": number, "name": name} for number, name in setup.arms.items()]
            parts["formEventMapping"] = [
                {"arm_num": arm_of.get(event, 1), "unique_event_name": event, "form": form}
                for event, form in setup.designations
            ]
            parts["event"] = [
                {
                    "event_name": event.label,
                    "arm_num": event.arm,
                    "day_offset": event.day_offset,
                    "offset_min": event.days_before,
                    "offset_max": event.days_after,
                    "unique_event_name": event.name,
                    "custom_event_label": None,
                    "event_id": event.event_id,
                }
                for event in setup.events
            ]
        return parts
