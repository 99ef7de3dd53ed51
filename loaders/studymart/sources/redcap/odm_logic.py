"""The logic that project XML holds outside its fields: Data Quality rules and form display logic."""

from xml.etree.ElementTree import Element

from studymart.sources.redcap.project import FormCondition, QualityRule


def read_xml_rules(study: Element) -> list[QualityRule]:
    def order(rule: Element) -> int:
        text = rule.get("rule_order", "")
        return int(text) if text.isdecimal() else 0

    return [
        QualityRule(rule.get("rule_name", "").strip(), rule.get("rule_logic", "").strip())
        for rule in sorted(study.iter("DataQualityRules"), key=order)
    ]


def read_form_conditions(study: Element) -> list[FormCondition]:
    # A classic project names its one hidden event here.
    has_events = study.find(".//StudyEventDef") is not None
    conditions = []
    for element in study.iter("FormDisplayLogicConditions"):
        logic = element.get("control_condition", "").strip()
        for place in element.get("forms_events", "").split(","):
            event, _, form = (part.strip() for part in place.rpartition(":"))
            if logic and form:
                conditions.append(FormCondition(form, event if has_events else "", logic))
    return conditions
