"""Landing a study table, and then the settings and rules that name its variables."""

from collections.abc import Collection

from studymart.commands.settings import land_settings
from studymart.commands.study import Day
from studymart.config.file import ConfigFile
from studymart.config.names import named_fields, named_forms, refuse_unknown
from studymart.fields import Choice, Field
from studymart.logic.scope import FieldInfo, Scope, field_kind
from studymart.rules.derived import land_derived
from studymart.rules.expressions import Expressions
from studymart.rules.limits import land_study_limits
from studymart.rules.study_rules import land_rules, study_rules
from studymart.sources.files.discover import Inputs
from studymart.sources.landing import Landing
from studymart.sources.redcap.project import Project
from studymart.sources.tables.load import land_table
from studymart.warehouse.database import Warehouse
from studymart.warehouse.raw import write_landing

NAMING_MODELS = "+int_variables"
# Logic and limits take a table's variable for the REDCap field that has its type.
VALIDATIONS = {"numeric": "number", "date": "date_ymd", "datetime": "datetime_ymd", "time": "time"}


def load_table(
    inputs: Inputs,
    settings: ConfigFile,
    day: Day,
    sql_check_ids: Collection[str],
    warehouse: Warehouse,
    landing: Landing,
) -> None:
    for place, _ in named_forms(settings.config):
        raise settings.error(place, "a study table has no forms. Name fields, or set categories in its dictionary.")
    land_settings(settings, Project(), day, sql_check_ids, landing)
    land_table(inputs, settings, landing)
    for code, label in settings.config.missing_codes.items():
        landing.add("missing_codes", code=code, label=label)
    rules = list(study_rules(inputs, settings))
    if not rules and not settings.config.derived and not any(named_fields(settings.config)):
        return
    fields, record_field = _named_by_dbt(warehouse, landing)
    refuse_unknown(settings, "field", named_fields(settings.config), fields)
    choices = _declared_choices(warehouse)
    kinds = {name: _field_info(field, choices.get(name, ())) for name, field in fields.items()}
    scope = Scope(kinds, None, tuple(settings.config.missing_codes), day.as_of)
    expressions = Expressions(scope, fields, record_field, landing)
    land_study_limits(settings, fields, expressions, landing)
    land_rules(rules, fields, (), sql_check_ids, expressions, landing)
    land_derived(
        settings, fields | {name: _coded(name, each) for name, each in choices.items()}, scope, fields, (), landing
    )


def _named_by_dbt(warehouse: Warehouse, landing: Landing) -> tuple[dict[str, Field], str]:
    """The variables by clean name, and the patient id's. The models that give them are not built again afterwards."""
    with warehouse.connect() as db:
        write_landing(landing, db)
    warehouse.dbt.build(NAMING_MODELS)
    with warehouse.connect() as db:
        variables = db.sql(
            "select name, data_type, role from intermediate.int_variables order by variable_id"
        ).fetchall()
    fields = {name: Field(name, "", validation=VALIDATIONS.get(data_type, "")) for name, data_type, _ in variables}
    return fields, next(name for name, _, role in variables if role == "record")


def _declared_choices(warehouse: Warehouse) -> dict[str, tuple[Choice, ...]]:
    """The value labels of a statistical file, by variable, so that a rule that names a label is warned of."""
    with warehouse.connect() as db:
        labelled = db.sql(
            "select variables.name, list([declared.code, declared.label] order by declared.position)"
            " from intermediate.int_variables as variables"
            " inner join raw.declared_values as declared on variable_id = column_id"
            " where variables.lists_choices and not declared.is_missing group by variables.name"
        ).fetchall()
    return {name: tuple(Choice(*pair) for pair in pairs) for name, pairs in labelled}


def _field_info(field: Field, choices: tuple[Choice, ...]) -> FieldInfo:
    return FieldInfo(field_kind(field), tuple(choice.code for choice in choices), choices)


def _coded(name: str, choices: tuple[Choice, ...]) -> Field:
    """A score takes its items' ranges from their codes."""
    listed = " | ".join(f"{code}, {label.replace('|', ' ')}" for code, label in choices)
    return Field(name, "", "radio", choices_or_calculation=listed)
