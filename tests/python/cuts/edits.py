"""Random edits of a study, each of which notes the row that it must give in `changes`."""

from copy import deepcopy
from datetime import date, timedelta
from functools import partial

from generators.heart_failure import KEYS
from redcap.exports import BOXES, BY_NAME, COLUMNS, forms_of

RECORD, EVENT, REPEATING, INSTANCE, SITE = KEYS
CHANGES = "select record_id, event, form, instance, field, old_value, new_value, kind from changes"


def change(record_id, kind, event=None, form=None, instance=None, field=None, old=None, new=None):
    return record_id, event, form, int(instance) if instance else None, field, old or None, new or None, kind


def value_kind(old, new):
    return "value_changed" if old and new else "value_added" if new else "value_cleared"


def edit_project(rows, rng, *, keeps_baseline=False):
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
    for record, edit in zip(rng.sample(records, len(records)), edits + [None] * len(records), strict=False):
        own = deepcopy([row for row in rows if row[RECORD] == record])
        changes += edit(own, rng) if edit else _edit_values(own, rng)
        edited += own
    rng.shuffle(edited)
    return edited, changes


def _started(row, form):
    return any(row[name] not in ("", "0") for name, home in COLUMNS.items() if home == form and name in row)


def _other_value(name, old, rng):
    each = BY_NAME.get(name)
    if name in BOXES:
        return "0" if old == "1" else "1"
    if old and rng.random() < 0.3:
        return ""
    if each.field_type in ("yesno", "radio", "dropdown"):
        codes = ["0", "1"] if each.field_type == "yesno" else [code for code, _ in each.choices]
        return rng.choice([code for code in codes if code != old])
    if each.validation.startswith("date"):
        return str(date(1990, 1, 1) + timedelta(rng.randrange(3000)))
    if each.validation == "time":
        return f"03:{rng.randrange(10, 60)}"
    if each.validation.startswith(("number", "integer")):
        return rng.choice([str(rng.randrange(40_000, 50_000)), *["ND"] * (old != "ND")])
    return rng.choice(['Said "no", twice', "Écho; <b>x</b>", "=1+1"])


def _edit_values(rows, rng):
    cells = [
        (row, name)
        for row in rows
        for name, form in COLUMNS.items()
        if form in forms_of(row)
        and row[f"{form}_complete"] == "2"
        and (name in BOXES or (name in BY_NAME and BY_NAME[name].field_type != "calc"))
    ]
    for row, name in rng.sample(cells, rng.randrange(6)):
        old = row[name] or ("0" if name in BOXES else "")
        row[name] = new = _other_value(name, old, rng)
        yield change(row[RECORD], value_kind(old, new), row[EVENT], COLUMNS[name], row[INSTANCE], name, old, new)


def _remove_record(rows, _):
    yield change(rows[0][RECORD], "record_removed")
    rows.clear()


def _add_record(rows, _):
    rows += [row | {RECORD: f"9{row[RECORD]}"} for row in rows]
    yield change(rows[-1][RECORD], "record_added")


def _remove_visit(rows, rng, kept):
    event = rng.choice([row[EVENT] for row in rows if _started(row, "clinic_visit")])
    if event != kept and any(row[EVENT] != event for row in rows):
        yield change(rows[0][RECORD], "visit_removed", event)
        rows[:] = [row for row in rows if row[EVENT] != event]


def _add_visit(rows, _):
    blank = dict.fromkeys(rows[0], "") | {RECORD: rows[0][RECORD], SITE: rows[0][SITE]}
    event = next((e for e in ("week_26_arm_1", "any_time_arm_1") if all(row[EVENT] != e for row in rows)), None)
    if event:
        rows.append(blank | {EVENT: event} | ({"weight": "70.5"} if "week" in event else {"exit_reason": "1"}))
        yield change(rows[0][RECORD], "visit_added", event)


def _remove_form(rows, rng):
    row = rng.choice([row for row in rows if _started(row, "blood_tests") and _started(row, "clinic_visit")])
    row.update({name: "" for name, form in COLUMNS.items() if form == "blood_tests"})
    yield change(row[RECORD], "form_removed", row[EVENT], "blood_tests")


def _add_instance(rows, _):
    blank = dict.fromkeys(rows[0], "") | {RECORD: rows[0][RECORD], SITE: rows[0][SITE]}
    rows.append(blank | {EVENT: "any_time_arm_1", REPEATING: "adverse_event", INSTANCE: "7", "ae_term": "Fall"})
    yield change(rows[0][RECORD], "form_added", "any_time_arm_1", "adverse_event", 7)


def _remove_instance(rows, rng):
    row = rng.choice([row for row in rows if row[REPEATING] == "medication"])
    rows.remove(row)
    yield change(row[RECORD], "form_removed", row[EVENT], "medication", row[INSTANCE])


def _move(rows, _):
    old = rows[0][SITE]
    new = "harbour" if old != "harbour" else "hillside"
    for row in rows:
        row[SITE] = new
    yield change(rows[0][RECORD], "value_changed", field=SITE, old=old, new=new)


# A study table. Its values are Python's, so that each way of saving can spell them as it likes.
TITLES = {
    "Weight": lambda rng: rng.randrange(500, 1100) / 10,
    "Steps": lambda rng: rng.randrange(1000, 9000),
    "Blood drawn on": lambda rng: date(2025, 1, 1) + timedelta(rng.randrange(300)),
    "Uses a cane": lambda rng: rng.random() < 0.5,
    "Mood": lambda rng: rng.choice(["Low", "Fair", "Good"]),
    "Remark": lambda rng: f"remark {rng.randrange(10**6)}",
    "1. Score - 7": lambda rng: rng.randrange(10, 40),
    "2. Score - 8": lambda rng: rng.randrange(50, 90),
}


def invent_table(rng, n_patients=60):
    return [
        {"Patient ID": f"P{patient:03}", "Site": ("North", "South")[patient % 2], "Visit": visit}
        | {title: pick(rng) if rng.random() < 0.85 else None for title, pick in TITLES.items()}
        for patient in range(n_patients)
        for visit in (1, 2, 3)
    ]


def edit_table(rows, rng):
    """The rows after the edits, and the changes, with a column's title for its field and Python's values."""
    edited, changes = [], []
    records = list(dict.fromkeys(row["Patient ID"] for row in rows))
    edits = ["record_removed", "record_added", "visit_removed", "visit_added", "form_added"] * 2
    for record, edit in zip(rng.sample(records, len(records)), edits + [None] * len(records), strict=False):
        own = deepcopy([row for row in rows if row["Patient ID"] == record])
        some = rng.choice(own)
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
        for row, title in rng.sample(
            [(row, title) for row in own for title in TITLES], 0 if edit else rng.randrange(4)
        ):
            old, new = row[title], TITLES[title](rng) if rng.random() < 0.7 else None
            if old != new:
                row[title] = new
                changes.append(
                    (record, str(row["Visit"]), title, old, new, value_kind(old is not None, new is not None))
                )
        edited += own
    rng.shuffle(edited)
    return edited, changes
