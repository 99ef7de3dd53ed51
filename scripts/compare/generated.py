"""Seeded studies, which reach what the examples and the shared studies miss."""

from functools import partial

from audit_study import write_audit_study
from compare.study import Study
from redcap_study import write_redcap_study


def generated_studies() -> list[Study]:
    return [
        Study("generated/audit", partial(write_audit_study, n_patients=12, n_sites=3)),
        Study(
            "generated/redcap", partial(write_redcap_study, n_records=24, n_events=3, n_columns=110, n_expressions=12)
        ),
    ]
