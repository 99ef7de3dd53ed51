"""The data dictionary, and the export columns it gives, from the `Study` element of project XML."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element

from studymart.fields import LISTED_CHOICE_TYPES, Choice, Field, checkbox_column
from studymart.sources.redcap.odm_setup import form_name

GROUP_COLUMN = "redcap_data_access_group"
SURVEY_IDENTIFIER_COLUMN = "redcap_survey_identifier"
FIELD_TYPES = {"select": "dropdown", "textarea": "notes"}
VALIDATIONS = {
    "int": "integer",
    "float": "number",
    "date": "date_ymd",
    "datetime": "datetime_ymd",
    "datetime_seconds": "datetime_seconds_ymd",
}
TIMESTAMP_VALIDATION = "datetime_seconds_ymd"
ISO_DATETIME = re.compile(r"(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d)?")


class Column(NamedTuple):
    """`untouched` is what a CSV export holds when nothing was entered."""

    name: str
    form: str = ""
    untouched: str = ""
    validation: str = ""


@dataclass
class Definitions:
    fields: list[Field] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)
    column_of_item: dict[str, str] = field(default_factory=dict)
    undefined: list[str] = field(default_factory=list)


def read_definitions(study: Element) -> Definitions:
    code_lists = {code_list.get("OID"): code_list for code_list in study.iter("CodeList")}
    found = Definitions()
    fields: dict[str, Field] = {}
    for form, item in _items_in_order(study, found.undefined):
        oid = item.attrib["OID"]
        name = item.get("Variable") or oid
        columns = []
        if name.startswith("redcap_") and "FieldType" not in item.attrib:
            own = Column(name)
        elif name == f"{form}_complete":
            own = Column(name, form, untouched="0")
        elif name == f"{form}_timestamp" and "FieldType" not in item.attrib:
            own = Column(name, form, validation=TIMESTAMP_VALIDATION)
        else:
            if name not in fields:
                reference = item.find("CodeListRef")
                code_list = None if reference is None else code_lists.get(reference.get("CodeListOID"))
                fields[name] = _field(name, form, item, code_list, row=len(fields) + 2)
                if fields[name].field_type == "checkbox":
                    columns = [Column(checkbox_column(name, code), form, "0") for code, _ in fields[name].choices]
            if fields[name].field_type == "descriptive":
                continue
            if fields[name].field_type == "checkbox":
                own = Column(checkbox_column(name, oid.removeprefix(f"{name}___")), form, untouched="0")
            else:
                own = Column(name, form, validation=fields[name].validation)
        found.columns.update((column.name, column) for column in [*columns, own])
        found.column_of_item[oid] = own.name
    found.fields = list(fields.values())
    return found


def as_exported(value: str, validation: str) -> str:
    """A datetime as a CSV export spells it. Anything else is left as it is, for the checks to judge."""
    parts = ISO_DATETIME.fullmatch(value) if validation.startswith("datetime") else None
    if parts is None:
        return value
    day, minutes, seconds = parts.groups("")
    is_padding = seconds == ":00" and "T" in value and not validation.startswith("datetime_seconds")
    return f"{day} {minutes}{'' if is_padding else seconds}"


def _items_in_order(study: Element, undefined: list[str]) -> Iterator[tuple[str, Element]]:
    """Each item with its form. What a form lists and the XML does not define is added to `undefined`."""
    defined = {(element.tag, element.get("OID")): element for element in study.iterfind("MetaDataVersion/*[@OID]")}

    def listed_in(holder: Element, kind: str) -> Iterator[Element]:
        for reference in holder.iter(f"{kind}Ref"):
            oid = reference.get(f"{kind}OID", "")
            if (f"{kind}Def", oid) in defined:
                yield defined[f"{kind}Def", oid]
            else:
                undefined.append(oid)

    for form in study.iter("FormDef"):
        for group in listed_in(form, "ItemGroup"):
            for item in listed_in(group, "Item"):
                yield form_name(form), item


def _field(name: str, form: str, item: Element, code_list: Element | None, row: int) -> Field:
    def text(attribute: str) -> str:
        return item.get(attribute, "").strip()

    field_type = FIELD_TYPES.get(text("FieldType"), text("FieldType") or "text")
    validation = VALIDATIONS.get(text("TextValidationType"), text("TextValidationType"))
    limits = {
        check.get("Comparator"): as_exported(check.findtext("CheckValue", "").strip(), validation)
        for check in item.iter("RangeCheck")
    }
    choices = _choices(code_list) if code_list is not None and field_type in LISTED_CHOICE_TYPES else ""
    return Field(
        name=name,
        form=form,
        field_type=field_type,
        label=_label(item.find("Question")),
        section_header=text("SectionHeader"),
        choices_or_calculation=choices or text("Calculation") or text("SliderLabels") or text("OntologySearch"),
        note=text("FieldNote"),
        validation=validation,
        minimum=limits.get("GE", ""),
        maximum=limits.get("LE", ""),
        identifier=text("Identifier"),
        branching_logic=text("BranchingLogic"),
        required=text("RequiredField"),
        alignment=text("CustomAlignment"),
        question_number=text("QuestionNumber"),
        matrix_group=text("MatrixGroupName"),
        matrix_ranking=text("MatrixRanking"),
        annotation=text("FieldAnnotation"),
        row=row,
    )


def _choices(code_list: Element) -> str:
    if "CheckboxChoices" in code_list.attrib:
        return code_list.attrib["CheckboxChoices"].strip()
    items = code_list.iter("CodeListItem")
    choices = [Choice(item.get("CodedValue", ""), _label(item.find("Decode"))) for item in items]
    # Labels are HTML, so a label's own bar can be kept from splitting it.
    return " | ".join(f"{code}, {label.replace('|', '&#124;')}" for code, label in choices)


def _label(holder: Element | None) -> str:
    if holder is None:
        return ""
    return holder.findtext("FormattedTranslatedText", "").strip() or holder.findtext("TranslatedText", "").strip()
