"""Seeded studies, which reach what the examples and the shared studies miss."""

from functools import partial

from audit_study import write_audit_study
from compare.generated import projects, tables
from compare.study import Month, Plan, Study
from redcap_study import write_redcap_study


def generated_studies() -> list[Study]:
    months: dict[str, Month] = {
        "audit": partial(write_audit_study, n_patients=12, n_sites=3),
        "redcap": partial(write_redcap_study, n_records=24, n_events=3, n_columns=100, n_expressions=12),
        "project_with_settings": projects.with_settings,
        "project_by_r": partial(projects.written_with, blank="NA"),
        "project_by_sas": partial(projects.written_with, blank="."),
        "project_with_na_as_code": partial(projects.written_with, blank="NA", is_code=True),
        "project_without_instances": projects.without_instances,
        "table_with_settings": tables.with_settings,
        "table_by_r": partial(tables.written_with, blank="NA"),
        "table_with_dot_as_code": partial(tables.written_with, blank=".", is_code=True),
        "table_with_decimal_commas": tables.with_decimal_commas,
        "several_rows_a_visit": tables.with_rows_in_visits,
    }
    return [
        *(Study(f"generated/{name}", month) for name, month in months.items()),
        Study(
            "generated/workbook", partial(tables.as_workbook, n_patients=24), partial(tables.as_workbook, n_patients=27)
        ),
        Study("generated/spss", partial(tables.as_spss, n_patients=24), partial(tables.as_spss, n_patients=27)),
        Study("handover/table_with_settings", tables.with_settings, plan=Plan(is_handed_over=True)),
    ]
