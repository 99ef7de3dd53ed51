"""One invented REDCap project with many faults, in the forms in which it may arrive."""

import random
from datetime import date, timedelta
from pathlib import Path

from generators.common import write_csv
from redcap_study import HEADER

Row = dict[str, object]
MOODS = "1, Never | 2, Sometimes | 3, Often | 4, Always"
FIELDS = [
    ("record_id", "entry", "text", "Record ID", "", "", "", "", "", ""),
    ("consent", "entry", "text", "Consent date", "", "date_dmy", "", "today", "", "y"),
    ("dob", "entry", "text", "Date of birth", "", "date_ymd", "1920-01-01", "[consent]", "", ""),
    ("initials", "entry", "text", "Initials", "", "", "", "", "", ""),
    ("sex", "entry", "radio", "Sex", "1, Female | 2, Male", "", "", "", "", "y"),
    ("region", "entry", "dropdown", "Region", "EU, Europe | NA, North America", "", "", "", "", ""),
    ("smokes", "entry", "yesno", "Smokes", "", "", "", "", "", "y"),
    ("packs", "entry", "text", "Packs a day", "", "number_comma_decimal", "0", "5,5", "[smokes] = '1'", "y"),
    ("history", "entry", "checkbox", "History", "1, Asthma | 2, Gout | 0, None", "", "", "", "", ""),
    ("height", "entry", "text", "Height (cm)", "", "integer", "120", "220", "", ""),
    ("seen", "visit", "text", "Visit date", "", "date_ymd", "", "", "", "y"),
    ("seen_at", "visit", "text", "Time", "", "time", "07:00", "19:00", "", ""),
    ("hand", "visit", "radio", "Handedness", "L, Left | R, Right", "", "", "", "", ""),
    ("weight", "visit", "text", "Weight (kg)", "", "number", "", "", "", "y"),
    ("bmi", "visit", "calc", "BMI", "round([weight] * 10000 / ([day_0_arm_1][height] ^ 2), 1)", "", "", "", "", ""),
    ("steps", "visit", "text", "Steps", "", "integer", "1.000", "20.000", "", ""),
    ("cells", "visit", "text", "Cell count", "", "number", "0.500", "20.000", "", ""),
    *((f"mood_{item}", "visit", "radio", f"Mood {item}", MOODS, "", "", "", "", "") for item in (1, 2, 3)),
    ("mood_total", "visit", "text", "Mood total", "", "integer", "", "", "", ""),
    ("pain", "visit", "slider", "Pain", "None | | Worst", "", "", "", "[mood_1] > 1 or [weight] > 90", ""),
    ("term", "harm", "text", "Adverse event", "", "", "", "", "", "y"),
    ("onset", "harm", "text", "Onset", "", "datetime_ymd", "", "", "", ""),
    ("grade", "harm", "dropdown", "Grade", "1, Mild | 2, Moderate | 3, Severe", "", "", "", "", "y"),
    ("left_on", "leaving", "text", "Exit date", "", "date_ymd", "", "", "", ""),
]
KEYS = ["record_id", "redcap_event_name", "redcap_repeat_instrument", "redcap_repeat_instance"]
BOXES = ["history___1", "history___2", "history___0"]
FAULTS = ["", "", "", "UNK", "-99", "999", "7", "<5", "1,5", "2e+01", "2041-03-01", "2025-02-30", " 3 ", "=1+1"]
SETTINGS = """\
name: Steps and mood (invented)
missing_codes: {UNK: Unknown, -99: Refused}
time_invariant: [sex, hand]
adverse_events: [harm]
identifiers: [initials]
required: {fields: [height, steps], forms: [harm]}
limits: {weight: {min: 40, max: 800}, height: {min: none, max: 200}, onset: {min: "2025-01-20 00:00"}}
schedule: {start: consent, visit_date: [seen], exit: [left_on]}
events:
  - {name: day_0_arm_1, label: Start, forms: [entry, visit, harm, leaving], expected: true}
  - {name: day_30_arm_1, forms: [visit], day: 30, window: [-3, 7]}
  - {name: day_60_arm_1, forms: [visit], day: 60, window: 5}
checks:
  outlier: {fields: [weight, cells]}
  implausible_change: {max_change: {weight: 10, cells: 80%}}
  missing_value: {include_absent_forms: true, forms: [entry, harm, visit]}
  missing_form: {forms: [visit], message: "No {form} for {event}"}
  out_of_range: {message: "{label} must lie between {min} and {max}"}
  invalid_choice: {fields: [sex, mood_1, history]}
signals: {dropout: false, red: 4, adverse_events: {amber: 1, red: 2, min_data: 30}, ignore: [pain]}
rules:
  - {id: lost_weight, field: weight, when: "[weight] < [previous-event-name][weight] - 3", message: Weight fell}
  - {id: early_harm, form: harm, when: "datediff([consent], [onset], 'd', true) < 5", message: Very early}
  - {id: both, when: "[history(1)] = '1' and [smokes] = '1'", message: Smokes with asthma}
derived:
  - {name: gain, label: Weight gain, unit: kg, formula: "[weight] - [day_0_arm_1][weight]"}
  - {name: obese, formula: "if([bmi] = '', '', [bmi] >= 30)", choices: {0: "No", 1: "Yes"}}
  - {name: mood, items: [mood_1, mood_2, mood_3], recorded: mood_total}
  - {name: calm, items: [mood_1, mood_2, mood_3], reverse: [mood_3], min_items: 2, method: 0-100}
deidentify: {keep: [term], drop: [height]}
redcap: {url: "https://redcap.example.org/", project_id: 12, version: 14.5.1}
"""
OWN_FILES = {
    "models/heaviest.sql": "select record_id, max(weight) as kg from {{ ref('forms__visit') }} group by 1 order by 1",
    "models/by_check.sql": "select check_id, count(*) as n from {{ ref('issues') }} group by 1 order by 1",
    "checks/heavy.sql": "select record_id, 'Heavy' as message from {{ ref('heaviest') }} where kg > 95",
    "checks/same_term.sql": (
        "select record_id, redcap_event_name as event, redcap_repeat_instance as instance, 'term' as field,"
        " term as value, 'Listed twice' as message from forms.harm"
        " qualify row_number() over (partition by record_id, term order by redcap_repeat_instance) > 1"
    ),
}


def with_settings(folder: Path) -> None:
    _write(folder, _rows(n_records=40), SETTINGS)
    for name, sql in OWN_FILES.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(sql, encoding="utf-8")


def written_with(folder: Path, blank: str, is_code: bool = False) -> None:
    """As R or SAS writes it again, with a word for each blank."""
    settings = f'missing_codes: {{"{blank}": Not available}}\nrequired: all\n' if is_code else ""
    _write(folder, _rows(n_records=8), settings, blank=blank)


def without_instances(folder: Path) -> None:
    settings = "checks: {only: [missing_value, duplicate_visit, out_of_range], hidden_value: false}\nsignals: false\n"
    _write(folder, _rows(n_records=8), settings, keys=KEYS[:2])
    write_csv(folder / "repeating.csv", [("event_name", "form_name", "custom_form_label"), ("day_0_arm_1", "harm", "")])


def _write(folder: Path, rows: list[Row], settings: str, blank: str = "", keys: list[str] = KEYS) -> None:
    header = [*keys, "redcap_data_access_group"]
    for form in dict.fromkeys(field[1] for field in FIELDS):
        for name in (field[0] for field in FIELDS[1:] if field[1] == form):
            header += BOXES if name == "history" else [name]
        header.append(f"{form}_complete")
    # A dot in place of an instance number is refused, which would leave nothing to compare.
    blanks = {name: "" if blank == "." and name in KEYS else blank for name in header}
    cells = ([str(row.get(name, "")) or blanks[name] for name in header] for row in rows)
    write_csv(folder / "records.csv", [header, *cells])
    write_csv(folder / "dictionary.csv", [HEADER.split(), *FIELDS])
    if settings:
        (folder / "study.yml").write_text(settings, encoding="utf-8")


def _rows(n_records: int) -> list[Row]:
    rng = random.Random(2)
    rows = []
    for record in range(1, n_records + 1):
        start, weight = date(2025, 1, 1) + timedelta(rng.randrange(200)), rng.gauss(78, 10)
        own = [("day_0_arm_1", _entry(start, rng) | _visit(start, weight, rng))]
        own += [
            (f"day_{day}_arm_1", _visit(start + timedelta(day + rng.randint(-5, 6)), weight, rng))
            for day in (30, 60)
            if rng.random() < 0.85
        ]
        if record % 7 == 0:
            own[0][1].update(left_on=start + timedelta(40), leaving_complete=2)
        own += [("day_0_arm_1", _harm(start, number + 1, rng)) for number in range(rng.choice([0, 0, 1, 3]))]
        for event, values in own:
            spoilable = [name for name in values if not name.startswith(("redcap", "history")) and "_comp" not in name]
            if rng.random() < 0.5:
                values[rng.choice(spoilable)] = rng.choice(FAULTS)
            site = f"site_{record % 4}" * (record != 5)
            rows.append({"record_id": record, "redcap_event_name": event, "redcap_data_access_group": site} | values)
    return rows


def _entry(start: date, rng: random.Random) -> Row:
    smokes = rng.random() < 0.4
    return {
        "consent": start,
        "dob": start - timedelta(rng.randrange(30 * 365, 95 * 365)),
        "initials": "".join(rng.sample("ABCDEFG", 2)),
        "sex": rng.randint(1, 2),
        "region": rng.choice(["EU", "NA"]),
        "smokes": int(smokes),
        "packs": rng.choice(["0,5", "1", "6,5"]) if smokes or rng.random() < 0.1 else "",
        **{box: int(rng.random() < 0.3) for box in BOXES},
        "height": 170,
        "entry_complete": rng.choice([0, 1, 2, 2]),
    }


def _visit(day: date, usual_weight: float, rng: random.Random) -> Row:
    weight = round(usual_weight + rng.gauss(0, 1.5) + rng.choices([0, 25, 600], [30, 1, 1])[0], 1)
    moods = [rng.randint(1, 4) for _ in range(3)]
    return {
        "seen": day,
        "seen_at": f"{rng.randint(6, 18):02}:{rng.randrange(60):02}",
        "hand": rng.choices(["R", "L", ""], [10, 1, 4])[0],
        "weight": weight,
        "bmi": round(weight / 1.7**2, 1),
        "steps": rng.choice([5, 15, 900, 8000, 12000, 25000]),
        "cells": f"{rng.uniform(8, 20.5):.3f}",
        **{f"mood_{item}": mood for item, mood in enumerate(moods, 1)},
        "mood_total": sum(moods) + (rng.random() < 0.1),
        "pain": rng.randrange(101) if moods[0] > 1 else "",
        "visit_complete": 2,
    }


def _harm(start: date, instance: int, rng: random.Random) -> Row:
    return {
        "redcap_repeat_instrument": "harm",
        "redcap_repeat_instance": instance,
        "term": rng.choice(["Headache", "Nausea", "Fall", "Übelkeit"]),
        "onset": f"{start + timedelta(rng.randrange(50))} 08:30",
        "grade": rng.randint(1, 3),
        "harm_complete": 2,
    }
