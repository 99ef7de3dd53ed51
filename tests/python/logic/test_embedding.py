import pytest

from studymart.fields import Field
from studymart.logic.embedding import hide_with_hosts
from studymart.logic.parser import parse
from studymart.logic.tags import is_hidden


def last(*fields):
    return hide_with_hosts([Field("id", "f"), *fields])[-1]


@pytest.mark.parametrize(
    "place",
    [
        {"label": "<td>{x}</td>", "field_type": "descriptive"},
        {"note": "{x:icons}"},
        {"section_header": "Since {x}"},
        {"field_type": "radio", "choices_or_calculation": "1, Tea | 2, Other {x}"},
    ],
)
def test_a_field_takes_the_logic_of_its_host(place):
    assert last(Field("host", "f", branching_logic="[a] = 1", **place), Field("x", "f")).branching_logic == "[a] = 1"


def test_a_chain_joins_every_logic_in_any_order_and_keeps_comments_harmless():
    inner = Field("inner", "f", label="{x}", branching_logic="# why\n[b] = 1 or [c] = 1")
    outer = Field("outer", "f", label="{inner}", branching_logic="[a] = 1", annotation="@HIDDEN")
    found = last(inner, outer, Field("x", "f", branching_logic="[d] = 1"))
    assert parse(found.branching_logic) == parse("([d] = 1) and (([b] = 1 or [c] = 1) and ([a] = 1))")
    assert is_hidden(found)


@pytest.mark.parametrize(
    "host",
    [
        Field("host", "other_form", label="{x}", branching_logic="[a] = 1"),
        Field("host", "f", label="[x] {xx}", annotation="{x}", branching_logic="[a] = 1"),
        Field("host", "f", label="{x}"),
    ],
)
def test_what_leaves_a_field_as_it_is(host):
    assert last(host, Field("x", "f")) == Field("x", "f")


def test_a_ring_embeds_nothing():
    field = Field("x", "f", label="{host} {x}")
    assert last(Field("host", "f", label="{x}", branching_logic="[a] = 1"), field) == field


def test_logic_that_does_not_parse_is_not_mended_by_brackets():
    host = Field("host", "f", label="{x}", branching_logic="[a] = 1) or ([b] = 1")
    assert last(host, Field("x", "f", branching_logic="[d] = 1")).branching_logic == host.branching_logic
