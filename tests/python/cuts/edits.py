"""Generated edits of a study, each of which notes the row that it must give in `changes`."""

from copy import deepcopy
from datetime import date, timedelta
from functools import partial

from hypothesis import assume
from hypothesis import strategies as st

from generating import some_of
from generators.heart_failure import KEYS
from redcap.exports import BOXES, BY_NAME, COLUMNS, forms_of

RECORD, EVENT, REPEATING, INSTANCE, SITE = KEYS
CHANGES = "select record_id, event, form, instance, field, old_value, new_value, kind from changes"


def change(record_id, kind, event=None, form=None, instance=None, field=None, old=None, new=None):
    return record_id, event, form, int(instance) if instance else None, field, old or None, new or None, kind


def value_kind(old, new):
    return "value_changed" if old and new else "value_added" if new else "value_cleared"


def _pick(draw, options):
    """One of the options. Without any, the edit does not fit the patient, and Hypothesis tries another example."""
    assume(options)
    return draw(st.sampled_from(options))


def _some(draw, cells, most):
    return [cells[place] for place in draw(some_of(range(len(cells)), most=most))] if cells else []


@st.composite
def edited_projects(draw, rows, *, keeps_baseline=False):
    """The heart failure project's rows after the edits, and the changes."""
    edited, changes = [], []
    records = list(dict.fromkeys(row[RECORD] for row in rows))
    remove_visit = partial(_remove_visit, kept="baseline_arm_1" if keeps_baseline else None)
    edits = [
        _remove_record,
        _add_record,
        remove_visit,
        _add_visit,
        _remove_form,
        _add_instance,
        _remove_instance,
        _move,
    ]
    edits *= 2
    for record, edit in zip(draw(st.permutations(records)), edits + [None] * len(records), strict=False):
        own = deepcopy([row for row in rows if row[RECORD] == record])
        changes += edit(own, draw) if edit else _edit_values(own, draw)
        edited += own
    return draw(st.permutations(edited)), changes


def _started(row, form):
    return any(row[name] not in ("", "0") for name, home in COLUMNS.items() if home == form and name in row)


def _other_value(name, old, draw):
    each = BY_NAME.get(name)
    if name in BOXES:
        return "0" if old == "1" else "1"
    if old and draw(st.integers(0, 2)) == 2:
        return ""
    if each.field_type in ("yesno", "radio", "dropdown"):
        codes = ["0", "1"] if each.field_type == "yesno" else [code for code, _ in each.choices]
        return _pick(draw, [code for code in codes if code != old])
    if each.validation.startswith("date"):
        return str(draw(st.dates(date(1990, 1, 1), date(1998, 3, 19))))
    if each.validation == "time":
        return f"03:{draw(st.integers(10, 59))}"
    if each.validation.startswith(("number", "integer")):
        return _pick(draw, [str(draw(st.integers(40_000, 49_999))), *["ND"] * (old != "ND")])
    return _pick(draw, ['Said "no", twice', "Écho; <b>x</b>", "=1+1"])


def _edit_values(rows, draw):
    cells = [
        (row, name)
        for row in rows
        for name, form in COLUMNS.items()
        if form in forms_of(row)
        and row[f"{form}_complete"] == "2"
        and (name in BOXES or (name in BY_NAME and BY_NAME[name].field_type != "calc"))
    ]
    for row, name in _some(draw, cells, most=5):
        old = row[name] or ("0" if name in BOXES else "")
        row[name] = new = _other_value(name, old, draw)
        yield change(row[RECORD], value_kind(old, new), row[EVENT], COLUMNS[name], row[INSTANCE], name, old, new)


def _remove_record(rows, _):
    yield change(rows[0][RECORD], "record_removed")
    rows.clear()


def _add_record(rows, _):
    rows += [row | {RECORD: f"9{row[RECORD]}"} for row in rows]
    yield change(rows[-1][RECORD], "record_added")


def _remove_visit(rows, draw, kept):
    event = _pick(draw, [row[EVENT] for row in rows if _started(row, "clinic_visit")])
    if event != kept and any(row[EVENT] != event for row in rows):
        yield change(rows[0][RECORD], "visit_removed", event)
        rows[:] = [row for row in rows if row[EVENT] != event]


def _add_visit(rows, _):
    blank = dict.fromkeys(rows[0], "") | {RECORD: rows[0][RECORD], SITE: rows[0][SITE]}
    event = next((e for e in ("week_26_arm_1", "any_time_arm_1") if all(row[EVENT] != e for row in rows)), None)
    if event:
        rows.append(blank | {EVENT: event} | ({"weight": "70.5"} if "week" in event else {"exit_reason": "1"}))
        yield change(rows[0][RECORD], "visit_added", event)


def _remove_form(rows, draw):
    row = _pick(draw, [row for row in rows if _started(row, "blood_tests") and _started(row, "clinic_visit")])
    row.update({name: "" for name, form in COLUMNS.items() if form == "blood_tests"})
    yield change(row[RECORD], "form_removed", row[EVENT], "blood_tests")


def _add_instance(rows, _):
    blank = dict.fromkeys(rows[0], "") | {RECORD: rows[0][RECORD], SITE: rows[0][SITE]}
    rows.append(blank | {EVENT: "any_time_arm_1", REPEATING: "adverse_event", INSTANCE: "7", "ae_term": "Fall"})
    yield change(rows[0][RECORD], "form_added", "any_time_arm_1", "adverse_event", 7)


def _remove_instance(rows, draw):
    row = _pick(draw, [row for row in rows if row[REPEATING] == "medication"])
    rows.remove(row)
    yield change(row[RECORD], "form_removed", row[EVENT], "medication", row[INSTANCE])


def _move(rows, _):
    old = rows[0][SITE]
    new = "harbour" if old != "harbour" else "hillside"
    for row in rows:
        row[SITE] = new
    yield change(rows[0][RECORD], "value_changed", field=SITE, old=old, new=new)


# A study table. Its values are Python's, so that each way of saving can spell them as it likes.
VALUES = {
    "Weight": [tenths / 10 for tenths in range(500, 1100)],
    "Steps": range(1000, 9000, 7),
    "Blood drawn on": [date(2025, 1, 1) + timedelta(days) for days in range(300)],
    "Uses a cane": [False, True],
    "Mood": ["Low", "Fair", "Good"],
    "Remark": [f"remark {number}" for number in range(1000)],
    "1. Score - 7": range(10, 40),
    "2. Score - 8": range(50, 90),
}
NEW_VALUES = {title: st.sampled_from(values) | st.none() for title, values in VALUES.items()}
# Before the edits. Values differ between visits, and one cell in seven is blank.
TABLE = [
    {"Patient ID": f"P{patient:03}", "Site": ("North", "South")[patient % 2], "Visit": visit}
    | {
        title: values[(37 * patient + visit * (patient // 2 + 11)) % len(values)]
        if (patient + visit + place) % 7
        else None
        for place, (title, values) in enumerate(VALUES.items())
    }
    for patient in range(60)
    for visit in (1, 2, 3)
]


@st.composite
def edited_tables(draw, rows):
    """The rows after the edits, and the changes, with a column's title for its field and Python's values."""
    edited, changes = [], []
    records = list(dict.fromkeys(row["Patient ID"] for row in rows))
    edits = ["record_removed", "record_added", "visit_removed", "visit_added", "form_added"] * 2
    for record, edit in zip(draw(st.permutations(records)), edits + [None] * len(records), strict=False):
        own = deepcopy([row for row in rows if row["Patient ID"] == record])
        some = _pick(draw, own)
        if edit == "record_removed":
            own, event = [], None
        elif edit == "record_added":
            record, event = f"{record}b", None
            own += [row | {"Patient ID": record} for row in own]
        elif edit == "visit_removed":
            own, event = [row for row in own if row is not some], str(some["Visit"])
        elif edit:
            event = "4" if edit == "visit_added" else str(some["Visit"])
            own.append(some | {"Visit": int(event)})
        if edit:
            changes.append((record, event, None, None, None, edit))
        for row, title in [] if edit else _some(draw, [(row, title) for row in own for title in VALUES], most=3):
            old, new = row[title], draw(NEW_VALUES[title])
            if old != new:
                row[title] = new
                changes.append(
                    (record, str(row["Visit"]), title, old, new, value_kind(old is not None, new is not None))
                )
        edited += own
    return draw(st.permutations(edited)), changes
