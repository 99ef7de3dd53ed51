from datetime import date

from studymart.dictionary.expand import expand_fields
from studymart.sources.files.table import open_table
from studymart.sources.redcap.dictionary import read_fields
from support import field, write_dictionary, write_records

FIELDS = [
    field("id", "history"),
    field("medication${d}_name startrepeat 3 Medication", "history", label="$s medication", required="y"),
    field("route", "history", "checkbox", choices="1, Mouth | 2, Skin"),
    field("effect repeat 2 Effect", "history", "radio", label="$s effect", choices="1, Rash | 2, Nausea"),
    field("medication${d}_date endrepeat", "history", label="Date", validation="date"),
]
RECORD = {
    "id": "1",
    "medication_group_no": "3",
    "medication1_name": "Aspirin",
    "route1___1": "1",
    "medication1_date": "2024-01-31",
    "medication3_name": "Statin",
    "medication3_effect_group_no": "2",
    "medication3_effect2": "2",
}


def test_groups_fold_back_into_long_tables(run, tmp_path):
    dictionary = write_dictionary(tmp_path / "dictionary.csv", FIELDS)
    expanded = expand_fields(read_fields(open_table(dictionary)), "count", "dictionary.csv").fields
    boxes = {f"route{number}___{code}": "0" for number in "123" for code in "12"}
    blank = {each.name: "" for each in expanded if each.field_type != "checkbox"}
    write_records(tmp_path / "records.csv", [blank | boxes | RECORD])
    output = run(tmp_path)
    assert output.records("from forms.history_medication") == [
        {
            "id": "1",
            "repetition": 1,
            "medication_name": "Aspirin",
            "route___1": True,
            "route___2": False,
            "medication_date": date(2024, 1, 31),
        },
        {
            "id": "1",
            "repetition": 3,
            "medication_name": "Statin",
            "route___1": False,
            "route___2": False,
            "medication_date": None,
        },
    ]
    assert output.records("from forms.history_effect") == [
        {"id": "1", "medication_repetition": 3, "repetition": 2, "effect": "Nausea"}
    ]
    assert output.rows("select field, message from issues") == [("medication2_name", "Missing 2nd medication")]
