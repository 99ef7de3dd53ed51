"""Landing a REDCap project, with its logic, its limits and the study's rules."""

from collections.abc import Collection

from studymart.commands.settings import land_settings
from studymart.commands.study import Day
from studymart.config.file import ConfigFile
from studymart.config.names import named_fields, named_forms, refuse_unknown
from studymart.dictionary.groups import expand_directives
from studymart.errors import InputError
from studymart.logic.embedding import hide_with_hosts
from studymart.logic.scope import Scope, redcap_fields
from studymart.rules.derived import land_derived
from studymart.rules.expressions import Expressions
from studymart.rules.field_logic import land_field_logic
from studymart.rules.form_display import land_form_display
from studymart.rules.limits import land_dictionary_limits, land_study_limits
from studymart.rules.quality_rules import project_rules
from studymart.rules.study_rules import land_rules, study_rules
from studymart.sources.files.discover import Inputs
from studymart.sources.landing import Landing, ModelReader
from studymart.sources.redcap.assemble import assemble_project, refuse_unusable_fields
from studymart.sources.redcap.load import land_redcap
from studymart.sources.redcap.variables import export_variables


def load_redcap(
    inputs: Inputs,
    settings: ConfigFile,
    day: Day,
    sql_check_ids: Collection[str],
    landing: Landing,
    read_model: ModelReader,
) -> None:
    config = settings.config
    if inputs.audit_dictionary:
        raise InputError(
            f"{inputs.audit_dictionary.path.name}: this is a study table's dictionary, but a REDCap project is given "
            "too. Clean each study by itself."
        )
    project, xml = assemble_project(inputs, config)
    expand_directives(project, config.repeat_mode, inputs.dictionary_name, landing)
    refuse_unusable_fields(project.fields, inputs.dictionary_name)
    project.fields = hide_with_hosts(project.fields)
    known = {field.name: field for field in project.fields}
    known |= {variable.field.name: variable.field for variable in export_variables(project)}
    refuse_unknown(settings, "field", named_fields(config), known)
    refuse_unknown(settings, "form", named_forms(config), project.forms)
    has_event_list = bool(project.events or project.designations)
    land_settings(settings, project, day, sql_check_ids, landing)
    exported = land_redcap(inputs, project, xml, settings, landing, read_model)

    events = frozenset(event.name for event in project.events) if has_event_list else None
    scope = Scope(redcap_fields(project.fields), events, tuple(code for code, _ in project.missing_codes), day.as_of)
    expressions = Expressions(scope, exported, project.fields[0].name, landing)
    fields = list({variable.field.name: variable.field for variable in exported.values() if not variable.role}.values())
    land_field_logic(fields, expressions, landing)
    land_form_display(project.form_conditions, expressions, landing)
    land_dictionary_limits(fields, settings, expressions, landing, knows_sliders=bool(inputs.redcap_dictionary))
    land_study_limits(settings, known, expressions, landing)
    repeating = {form for _, form in project.repeats} | project.forms_seen_repeating
    rules = list(study_rules(inputs, settings))
    rules += project_rules(project.quality_rules, rules)
    land_rules(rules, known, repeating, sql_check_ids, expressions, landing)
    arms = {event.name: event.arm for event in project.events}
    land_derived(settings, known, scope, exported, repeating, landing, arms)
