import pytest

from dictionary_expand.expanding import END, column, expanded, expansion, row
from studymart.dictionary.expand import GroupMember, Mode, has_directives
from studymart.fields import Field

ORDINALS = {1: "1st", 2: "2nd", 3: "3rd"}
NAME = row("medication${d}_name startrepeat 3 Medication", label="$s medication name")
SIDE_AFFECT = row("sideaffect repeat 3 Side Affect", label="$s side affect of medication $d1")


def question(name: str, plural: str, count: int, logic: str = "") -> Field:
    label = f"How many {plural} would you like to enter?"
    return row(name, label=label, validation="number", minimum="0", maximum=str(count), logic=logic)


@pytest.mark.parametrize(
    ("label", "numbered"),
    [("Patient medication", "Patient medication {d}"), ("$s patient medication", "{s} patient medication")],
)
def test_one_field(label: str, numbered: str) -> None:
    assert list(expanded(row("medication repeat 3 Patient Medication", label=label)).values()) == [
        question("medication_group_no", "patient medications", 3),
        *(
            row(f"medication{d}", label=numbered.format(d=d, s=s), logic=f"[medication_group_no] >= {d}")
            for d, s in ORDINALS.items()
        ),
    ]


def test_the_number_inside_a_name() -> None:
    assert list(expanded(row("gene${d}_name repeat 4 Gene", label="Gene $d name")).values()) == [
        question("gene_group_no", "genes", 4),
        *(row(f"gene{d}_name", label=f"Gene {d} name", logic=f"[gene_group_no] >= {d}") for d in (1, 2, 3, 4)),
    ]


def test_a_group_of_fields() -> None:
    expected = [question("xray_group_no", "xrays", 3)]
    for d, s in ORDINALS.items():
        logic = f"[xray_group_no] >= {d}"
        expected += [
            row(f"xray_date{d}", "text", f"{s} xray date", validation="date_ymd", logic=logic),
            row(f"xray_hand{d}", "radio", f"{s} xray hand", "1, Right | 2, Left", logic=logic),
            row(f"xray_result{d}", "notes", f"Result of {s} xray", logic=logic),
        ]
    fields = expanded(
        row("xray_date startrepeat 3 xray", "text", "$s xray date", validation="date"),
        row("xray_hand", "radio", "$s xray hand", "1, Right | 2, Left"),
        row("xray_result endrepeat", "notes", "Result of $s xray"),
    )
    assert list(fields.values()) == expected


@pytest.mark.parametrize("inner_is_last", [False, True])
def test_nested_groups(inner_is_last: bool) -> None:
    expected = [question("medication_group_no", "medications", 3)]
    for d, s in ORDINALS.items():
        logic, stem = f"[medication_group_no] >= {d}", f"medication{d}_sideaffect"
        inner = [question(f"{stem}_group_no", "side affects", 3, logic)] + [
            row(f"{stem}{n}", label=f"{nth} side affect of medication {d}", logic=f"[{stem}_group_no] >= {n}")
            for n, nth in ORDINALS.items()
        ]
        taken = [row(f"medication{d}_date", label=f"Date {s} medication taken", logic=logic)]
        expected += [row(f"medication{d}_name", label=f"{s} medication name", logic=logic)]
        expected += taken + inner if inner_is_last else inner + taken
    date = row("medication${d}_date" + ("" if inner_is_last else " endrepeat"), label="Date $s medication taken")
    rows = [NAME, date, SIDE_AFFECT, END] if inner_is_last else [NAME, SIDE_AFFECT, date]
    assert list(expanded(*rows).values()) == expected


def test_numbers_of_outer_groups_and_prices() -> None:
    inner = row("c repeat 3 C", label="$1 $2 $s1 $d2 $s ${d}x, not $5, $100, $1.50 or $size")
    fields = expanded(row("a startrepeat 1 A"), row("b startrepeat 2 B"), inner, END, END, mode="auto")
    assert fields["a1_b2_c3"].label == "1 2 1st 2 3rd 3x, not $5, $100, $1.50 or $size"


def test_ordinals() -> None:
    fields = expanded(row("a repeat 113 A", label="$s"), mode="auto")
    labels = [fields[f"a{n}"].label for n in (4, 11, 12, 13, 21, 22, 101, 113)]
    assert labels == ["4th", "11th", "12th", "13th", "21st", "22nd", "101st", "113th"]


def test_the_title_is_found_in_words_only() -> None:
    label = '<a title="dose">[dose] Overdose or DOSE</a> dose'
    assert expanded(row("x repeat 1 Dose", label=label))["x1"].label == label.replace("DOSE", "DOSE 1")


@pytest.mark.parametrize(
    ("title", "plural"),
    [
        ("Child", "children"),
        ("Prior Diagnosis", "prior diagnoses"),
        ("Course of Therapy", "courses of therapy"),
        ("Address", "addresses"),
        ("Allergies", "allergies"),
        ("Resting ECG", "resting ECGs"),
    ],
)
def test_plurals(title: str, plural: str) -> None:
    assert expanded(row(f"a repeat 1 {title}"))["a_group_no"] == question("a_group_no", plural, 1)


def test_auto_shows_the_next_when_the_first_field_is_filled() -> None:
    fields = expanded(
        row("hint startrepeat 2 Drug", "descriptive"),
        row("use", "checkbox", choices="1, A | 2, B"),
        row("dose repeat 2 Dose endrepeat", logic="[use(1)] = '1'"),
        mode="auto",
    )
    ticked = "([use1(1)] = '1' or [use1(2)] = '1')"
    assert column(fields, "branching_logic") == [
        ("hint1", ""),
        ("use1", ""),
        ("drug1_dose1", "[use1(1)] = '1'"),
        ("drug1_dose2", "[drug1_dose1] <> '' and ([use1(1)] = '1')"),
        ("hint2", ticked),
        ("use2", ticked),
        ("drug2_dose1", f"{ticked} and ([use2(1)] = '1')"),
        ("drug2_dose2", f"{ticked} and [drug2_dose1] <> '' and ([use2(1)] = '1')"),
    ]


def test_prompt_asks_for_another_until_the_last() -> None:
    label, first, second = (
        "Would you like to enter another drug?",
        "[drug1_another(1)] = '1'",
        "[drug2_another(1)] = '1'",
    )
    assert list(expanded(row("drug repeat 3 Drug"), mode="prompt").values()) == [
        row("drug1"),
        row("drug1_another", "checkbox", label, "1, Yes"),
        row("drug2", logic=first),
        row("drug2_another", "checkbox", label, "1, Yes", logic=first),
        row("drug3", logic=second),
    ]


@pytest.mark.parametrize(("mode", "headed"), [("count", "a_group_no"), ("auto", "a1"), ("prompt", "a1")])
def test_a_section_header_comes_once_unless_it_is_numbered(mode: Mode, headed: str) -> None:
    fields = expanded(row("a repeat 2 A", section_header="All"), row("b repeat 2 B", section_header="$s"), mode=mode)
    headers = [pair for pair in column(fields, "section_header") if pair[1]]
    assert headers == [(headed, "All"), ("b1", "1st"), ("b2", "2nd")]


def test_each_run_of_a_matrix_has_its_own_name() -> None:
    rows = [("a startrepeat 2 Q", "radio", "m"), ("b endrepeat", "radio", "m")]
    rows += [("c", "radio_other", "n"), ("d", "radio", "n"), ("e", "radio", "m_1")]
    fields = expanded(*(row(name, kind, choices="1, Other", matrix_group=matrix) for name, kind, matrix in rows))
    assert [field.matrix_group for field in fields.values()] == [
        "",
        "m_1_2",
        "m_1_2",
        "m_2",
        "m_2",
        "n",
        "",
        "n_2",
        "m_1",
    ]


def test_members_fold_back_into_groups() -> None:
    rows = [NAME, row("hint", "descriptive"), SIDE_AFFECT, END, row("old_${d}_mg repeat 1 Medication", "minmax")]
    members = expansion(*rows, mode="prompt").members
    assert len(members) == 3 + 9 + 2
    assert members[4] == GroupMember(
        "medication2_name", "visit", "medication", "medication_name", (2,), ("medication",)
    )
    assert members[7] == GroupMember(
        "medication2_sideaffect3", "visit", "sideaffect", "sideaffect", (2, 3), ("medication", "sideaffect")
    )
    assert members[-1] == GroupMember("old_1_mg_maximum", "visit", "old", "old_mg_maximum", (1,), ("old",))


def test_fields_named_like_keywords_are_no_directives() -> None:
    plain = [row("repeat"), row("endrepeat"), row("startrepeat_no", label="$d | $placeholder", validation="date")]
    assert not has_directives(plain)
    assert list(expanded(*plain).values()) == plain
    assert all(has_directives([*plain, directive]) for directive in (NAME, END, row("a", "minmax")))
