import pytest

from dictionary_expand.expanding import END, expanded, row
from studymart.fields import Field


def second(**cells: str) -> Field:
    """A field with these cells, in the second repetition of a group."""
    fields = expanded(
        row("dose_unit"),
        row("dose startrepeat 2 Drug"),
        row("drug${d}_use", "checkbox", choices="dose, Dose"),
        row("x endrepeat", **cells),
    )
    return fields["x2"]


@pytest.mark.parametrize(
    ("written", "numbered"),
    [
        ("[dose] > 1 or [dose_unit] = '[dose]'", "[dose2] > 1 or [dose_unit] = '[dose]'"),
        ("[drug_use(dose)] = [drug${d}_use(dose)]", "[drug2_use(dose)] = [drug2_use(dose)]"),
        ("[base_arm_1][dose][2] > [dose1] + ${d}", "[base_arm_1][dose2][2] > [dose1] + 2"),
        ("[dose] > 1\n# not [dose]", "[dose2] > 1\n# not [dose]\n"),
    ],
)
def test_branching_logic(written: str, numbered: str) -> None:
    assert second(logic=written).branching_logic == f"[drug_group_no] >= 2 and ({numbered})"


def test_calculations_piping_and_embedding() -> None:
    assert second(field_type="calc", choices="[dose] * [dose_unit]").choices_or_calculation == "[dose2] * [dose_unit]"
    text, numbered = (
        "[dose][dose_unit] [drug${d}_use:checked] {dose} [a dose]",
        "[dose2][dose_unit] [drug2_use:checked] {dose2} [a dose]",
    )
    field = second(label=text, note=text, section_header=text, choices="1, $1 [dose]", maximum="[dose]")
    assert (field.label, field.note, field.section_header) == (numbered,) * 3
    assert (field.choices_or_calculation, field.maximum) == ("1, $1 [dose2]", "[dose2]")


def test_action_tags() -> None:
    tags = (
        "@IF([{0}] > 1, @DEFAULT='[{0}]', '') @CALCTEXT(if([{0}] > 1, '[dose]', [dose_unit])) @CALCDATE([{0}], 1, 'd')"
    )
    assert second(annotation=tags.format("dose")).annotation == tags.format("dose2")


def test_enclosing_and_inner_groups() -> None:
    fields = expanded(
        row("name"),
        row("drug${d}_name startrepeat 2 Drug"),
        row("effect repeat 2 Effect", "calc", choices="[drug_name] + [total] + [name]"),
        row("total", "calc", choices="[effect_group_no] + [effect2]"),
        END,
    )
    assert fields["drug2_effect1"].choices_or_calculation == "[drug2_name] + [total2] + [name]"
    assert fields["total2"].choices_or_calculation == "[drug2_effect_group_no] + [drug2_effect2]"


def test_logic_that_hides_a_whole_group_hides_its_prompt() -> None:
    logic = "[record_id] > 1"
    whole = row("a repeat 2 A", logic=logic)
    fields = expanded(whole, row("b startrepeat 2 B", logic=logic), row("c endrepeat"))
    assert (fields["a_group_no"].branching_logic, fields["b_group_no"].branching_logic) == (logic, "")
    assert expanded(whole, mode="prompt")["a1_another"].branching_logic == logic
