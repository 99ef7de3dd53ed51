"""What a token's user must be allowed for each request, in the words of REDCap's User Rights page."""

from collections.abc import Mapping

EXPORT, IMPORT = "API Export", "API Import/Update"
FURTHER_RIGHTS = {"repeatingFormsEvents": "Project Design and Setup", "dag": "Data Access Groups", "log": "Logging"}


def is_import(form: Mapping[str, str]) -> bool:
    return "data" in form


def rights_needed(form: Mapping[str, str]) -> str:
    """The end of "its user needs ..."."""
    api_right = IMPORT if is_import(form) else EXPORT
    further = FURTHER_RIGHTS.get(form.get("content", ""))
    return f"the rights '{api_right}' and '{further}'" if further else f"the right '{api_right}'"
