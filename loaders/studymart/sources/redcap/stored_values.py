"""The columns of an export that lists stored values only, so that a field without any leaves no trace."""

from collections.abc import Collection

from studymart.fields import Field
from studymart.sources.redcap.project import Project


def exported_fields(project: Project, seen: Collection[str]) -> list[Field]:
    """Those with a value, and all of a form whose status is there: that form was exported whole."""
    return [
        field
        for field in project.fields[1:]
        if field.field_type != "descriptive" and (field.name in seen or f"{field.form}_complete" in seen)
    ]
