"""One small project over two months, with all that a month can bring."""

from support import field, write_dictionary, write_records

SECRET = "Wilhelmina"
JANUARY, FEBRUARY = "2026-01-15", "2026-02-15"
SITE = "redcap_data_access_group"


def fields(is_later):
    return [
        field("record_id", "entry"),
        field("name", "entry", identifier="y"),
        field("sex", "entry", "radio", choices="1, Woman | 2, Man" if is_later else "1, Female | 2, Male"),
        field("height", "entry", validation="number", min="100", max="220", required="y"),
        field("body_mass" if is_later else "weight", "entry", validation="number", label="Weight"),
        field("half", "entry", "calc", choices="[height] / 2"),
        field("systolic", "entry", validation="integer"),
        field("diastolic", "entry", validation="integer"),
        field("code", "entry"),
        field("aids", "entry", "checkbox", choices="1, Cane | 2, Frame" + " | 3, Chair" * is_later),
        field("pets" if is_later else "hobby", "entry"),
        field("seen_on", "follow_up", validation="date_ymd", required="y"),
        field("mood", "follow_up"),
        field("sodium", "laboratory", validation="number"),
        field("urea", "laboratory", validation="number"),
    ]


def january():
    rows = {
        str(n): {"record_id": str(n), SITE: "north" if n % 2 else "south", "name": f"{SECRET} {n}", "sex": "1"}
        | {"height": "170", "weight": "70", "half": "85", "systolic": "120", "diastolic": "80", "code": "007"}
        | {"aids___1": "0", "aids___2": "1", "hobby": "chess", "seen_on": f"2025-12-{n:02}", "mood": "fair"}
        | {"sodium": "140", "urea": "5"}
        for n in range(1, 13)
    }
    rows["1"] |= {"height": "17", "half": "8.5"}
    rows["2"] |= {"diastolic": "130"}
    rows["3"] |= {"seen_on": "", "mood": ""}
    rows["4"] |= {"height": "300", "half": "150"}
    return rows


def february():
    rows = january()
    rows["1"] |= {"height": "170", "half": "85"}
    rows["2"] |= {"systolic": "150"}
    rows["3"] |= {"seen_on": "2026-02-01", "mood": "good"}
    rows["4"] |= {"mood": "low"}
    rows["5"] |= {"name": f"{SECRET} <b>five</b>", "sex": "2"}
    rows["6"] |= {"weight": "71", "height": "170.0"}
    rows["7"] |= {"code": "7", "aids___1": "1"}
    for row in rows.values():
        row |= {"body_mass": row.pop("weight"), "pets": "cat", "aids___3": "1"}
        del row["hobby"], row["sodium"], row["urea"]
    return rows


def write_month(folder, rows, is_later):
    write_dictionary(folder / "dictionary.csv", fields(is_later))
    write_records(folder / "records.csv", list(rows.values()))
    (folder / "study.yml").write_text(
        "name: Two months\nchecks:\n  missing_value: {include_absent_forms: true}\n"
        "rules:\n  - {id: order, field: diastolic, when: '[diastolic] >= [systolic]', message: Swapped}\n"
    )
    (folder / "models").mkdir()
    (folder / "models" / "own.sql").write_text(
        "select record_id, cast('b' as enum('b', 'a')) as grade, 170141183460469231731687303715884105727 as large"
        " from {{ ref('analysis__patients') }} order by 1"
    )
    (folder / "models" / "own.yml").write_text(
        "models: [{name: own, description: Our table., columns: [{name: grade, description: A grade.}]}]"
    )
    return folder
