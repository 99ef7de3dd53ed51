"""The heart-failure project as REDCap's other exports would write it."""

import shutil
from xml.sax.saxutils import escape, quoteattr

from generators.heart_failure import KEYS, export_columns
from generators.heart_failure_design import EVENTS, FIELDS, REPEATS, SITES
from studymart.fields import checkbox_column
from support import EXAMPLES, built_once, write_csv

COLUMNS = export_columns(FIELDS)
EVENT_FORMS = {name: forms for name, *_, forms in EVENTS}
KEY_TITLES = ["Record ID", "Event Name", "Repeat Instrument", "Repeat Instance", "Data Access Group"]
STATUSES = {"0": "Incomplete", "1": "Unverified", "2": "Complete"}
FORM_LABELS = {form: form.replace("_", " ").title() for form in COLUMNS.values() if form}
BOXES = {
    checkbox_column(each.name, code): (each, label)
    for each in FIELDS
    if each.field_type == "checkbox"
    for code, label in each.choices
}
BY_NAME = {each.name: each for each in FIELDS}


def forms_of(row):
    repeating = {form for event, form in REPEATS if event == row[KEYS[1]]}
    return [row[KEYS[2]]] if row[KEYS[2]] else [form for form in EVENT_FORMS[row[KEYS[1]]] if form not in repeating]


def with_idle_zeros(row):
    """A server writes 0 for the boxes and the status of a form that nobody has opened."""
    idle = (
        name
        for name, form in COLUMNS.items()
        if form in forms_of(row) and (name in BOXES or name.endswith("_complete"))
    )
    return row | {name: row[name] or "0" for name in idle}


def label_of(name, value, ticks_as_labels):
    if name in BOXES:
        return (
            {"1": BOXES[name][1], "0": ""}.get(value, "")
            if ticks_as_labels
            else {"1": "Checked"}.get(value, "Unchecked")
        )
    labels = {KEYS[1]: {event: label for event, label, *_ in EVENTS}, KEYS[2]: FORM_LABELS, KEYS[4]: SITES}.get(name)
    labels = labels or (
        STATUSES if name.endswith("_complete") else dict(BY_NAME[name].choices) if name in BY_NAME else {}
    )
    return (labels | {"ND": "Not done (ND)"}).get(value, value)


def title_of(name):
    if name in KEYS:
        return KEY_TITLES[KEYS.index(name)]
    if name in BOXES:
        return f"{BOXES[name][0].label} (choice={BOXES[name][1]})"
    return BY_NAME[name].label.replace("<b>", "").replace("</b>", "") if name in BY_NAME else "Complete?"


def write_label_export(path, rows):
    labelled = ([label_of(name, value, False) for name, value in with_idle_zeros(row).items()] for row in rows)
    write_csv(path, [[title_of(name) for name in COLUMNS], *labelled])


def write_split_r_export(folder, rows):
    """One file a form, with collapsed checkbox names, ticks as labels and R's bare NA."""
    for form in FORM_LABELS:
        names = [name for name, home in COLUMNS.items() if home in ("", form)]
        lines = [[name.replace("___", "_") for name in names]]
        lines += [[label_of(name, row[name], True) for name in names] for row in rows if form in forms_of(row)]
        text = "\n".join(",".join(f'"{cell}"' if cell else "NA" for cell in line) for line in lines)
        (folder / f"{form}.csv").write_text(text + "\n")


def tag(name, children="", **attributes):
    written = "".join(
        f" {key.replace('r_', 'redcap:', key.startswith('r_'))}={quoteattr(str(value))}"
        for key, value in attributes.items()
        if value not in ("", None)
    )
    return f"<{name}{written}>{''.join(children)}</{name}>"


def text(words):
    return tag("TranslatedText", escape(words))


def item_definition(name):
    if name not in BY_NAME and name not in BOXES:
        return tag("ItemDef", OID=name, r_Variable=name, r_FieldType="select" if name.endswith("_complete") else "")
    each = BOXES[name][0] if name in BOXES else BY_NAME[name]
    limits = [
        tag("RangeCheck", tag("CheckValue", limit), Comparator=side)
        for side, limit in (("GE", each.minimum), ("LE", each.maximum))
        if limit
    ]
    items = [tag("CodeListItem", tag("Decode", text(label)), CodedValue=code) for code, label in each.choices]
    return tag(
        "ItemDef",
        [tag("Question", text(each.label)), *limits, tag("CodeListRef", CodeListOID=name) * bool(items)],
        OID=name,
        r_Variable=each.name,
        r_FieldType=each.field_type.replace("dropdown", "select"),
        r_TextValidationType=each.validation,
        r_BranchingLogic=each.branching_logic,
        r_Calculation=each.choices_or_calculation * (each.field_type == "calc"),
        r_FieldAnnotation=each.annotation,
        r_RequiredField=each.required,
        r_Identifier=each.identifier,
    ) + tag("CodeList", items, OID=name, r_CheckboxChoices=each.choices_or_calculation * (name in BOXES)) * bool(items)


def subject(record, rows):
    events = []
    for row in map(with_idle_zeros, rows):
        forms = []
        for form in forms_of(row):
            names = [name for name, home in COLUMNS.items() if home == form] + [KEYS[0], KEYS[4]] * (
                form == "enrolment"
            )
            items = [tag("ItemData", ItemOID=name, Value=row[name]) for name in names if row[name]]
            forms.append(
                tag(
                    "FormData",
                    tag("ItemGroupData", items, ItemGroupOID=form),
                    FormOID=f"Form.{form}",
                    FormRepeatKey=row[KEYS[3]] or 1,
                )
            )
        event = row[KEYS[1]]
        events.append(
            tag("StudyEventData", forms, StudyEventOID=f"Event.{event}", StudyEventRepeatKey=1, r_UniqueEventName=event)
        )
    return tag("SubjectData", events, SubjectKey=record)


def write_project_xml(path, rows):
    repeats = [
        tag("redcap:RepeatingInstrument", r_UniqueEventName=event, r_RepeatInstrument=form) for event, form in REPEATS
    ]
    setup = [
        tag("redcap:RepeatingInstrumentsAndEvents", tag("redcap:RepeatingInstruments", repeats)),
        tag(
            "redcap:DataAccessGroupsGroup",
            [tag("redcap:DataAccessGroups", group_name=label) for label in SITES.values()],
        ),
    ]
    metadata = [
        tag(
            "StudyEventDef",
            [tag("FormRef", FormOID=f"Form.{form}", r_FormName=form) for form in forms],
            OID=f"Event.{name}",
            r_UniqueEventName=name,
            r_EventName=label,
            r_ArmNum=1,
            r_DayOffset=day,
            r_OffsetMin=window,
            r_OffsetMax=window,
        )
        for name, label, day, window, forms in EVENTS
    ]
    for form, label in FORM_LABELS.items():
        names = [KEYS[0], KEYS[4]] * (form == "enrolment") + [name for name, home in COLUMNS.items() if home == form]
        metadata.append(
            tag("FormDef", tag("ItemGroupRef", ItemGroupOID=form), OID=f"Form.{form}", Name=label, r_FormName=form)
        )
        metadata.append(tag("ItemGroupDef", [tag("ItemRef", ItemOID=name) for name in names], OID=form))
        metadata += map(item_definition, names)
    records = dict.fromkeys(row[KEYS[0]] for row in rows)
    data = [subject(record, [row for row in rows if row[KEYS[0]] == record]) for record in records]
    study = tag("Study", [tag("GlobalVariables", setup), tag("MetaDataVersion", metadata, r_RecordIdField=KEYS[0])])
    namespaces = {"xmlns": "http://www.cdisc.org/ns/odm/v1.3", "xmlns:redcap": "https://projectredcap.org"}
    path.write_text(tag("ODM", [study, tag("ClinicalData", data) * bool(data)], **namespaces), encoding="utf-8")


def copy_own_files(folder):
    """The example without the files that a project XML or a download replaces."""
    example = EXAMPLES / "heart_failure"
    ignored = (path.name for path in example.glob("*.csv") if path.name != "quality_rules.csv")
    return shutil.copytree(example, folder, ignore=shutil.ignore_patterns(*ignored))


def without_records(run, tmp_path_factory):
    """The output of a project XML that holds only metadata, in every format but CSV."""

    def build(out):
        folder = copy_own_files(tmp_path_factory.mktemp("metadata") / "study")
        write_project_xml(folder / "project.xml", [])
        return run(folder, "--format", "parquet,xlsx,rds", out=out)

    return built_once("without_records", tmp_path_factory, build)
