"""dbt's failures in the user's words. DuckDB's messages can quote a cell, so mostly only their kind is passed on."""

import re

from studymart.errors import BuildError, InputError
from studymart.places import MODEL_PREFIX, OWN_MODELS

ERROR_KIND = re.compile(r"\b(?!Runtime|Database|Compilation|Parsing)([A-Z][A-Za-z ]*? Error):")
# These errors come before any row is read, so their text quotes SQL and no value.
STATIC_KINDS = ("Parser Error", "Binder Error", "Catalog Error")
OFFER = re.compile(r"\s*((?:Candidate|Did you mean).*)")
# The model check_results raises it.
UNWORDED = re.compile(r"seeds/checks\.csv has no wording for the check \w+(, message_id \w+)?\.")
OWN_FILE = re.compile(rf"{OWN_MODELS}/(.+?\.(?:sql|ya?ml|md))\b|\bown/(.+?\.ya?ml)\b|{MODEL_PREFIX}(\w+)")


def explained(node: str, text: str, file: str = "", *, has_pivot: bool = False) -> Exception:
    """`node` is empty if the project could not be parsed. A pivot makes values into the names that DuckDB offers."""
    if re.search("No space left|quota exceeded|File too large|Out of Memory", text):
        return BuildError("The disk or the memory is full. The last output is unchanged. Free some, and run again.")
    if not node and (name := own_file(text)):
        return InputError(f"{name}: {_parse_cause(text)}. Mend the file.")
    if unworded := UNWORDED.search(text):
        return BuildError(f"{unworded[0]} Give it one there. The last output is unchanged.")
    cause, is_static = _cause(text, has_pivot=has_pivot)
    name = own_file(f"{file} {node}")
    if not name:
        return BuildError(
            f"The step {node or 'dbt'} failed ({cause or 'a failed invariant or an internal error'}). The last output "
            "is unchanged. This is a fault in studymart: 'studymart load' and then 'dbt build' in a checkout show the "
            "details, which may quote patient data."
        )
    if n_rows := re.match(r"Got (\d+) result", text):
        return InputError(
            f"{name}: {failed_test(node, int(n_rows[1]))} Mend the model, or give the test 'severity: warn'."
        )
    if not cause:
        return InputError(f"{name}: {_jinja_cause(text)}. Mend the file.")
    if not is_static:
        return InputError(f"{name}: {cause}. Its text may quote a value and is not shown; try_cast avoids most.")
    if "Ambiguous reference to catalog or schema" in cause:
        return InputError(
            f"{name}: DuckDB cannot tell the schema study from the file. Name your models with ref(). It cannot make "
            "a view of one, so if this model is a view, remove its 'materialized'."
        )
    by_ref = " Name a table with ref(), so that it is built first." if "Table with name" in cause else ""
    return InputError(f"{name}: {cause.rstrip('.!')}. Mend the query.{by_ref}")


def failed_test(name: str, n_rows: int) -> str:
    return f"the test {name} fails on {n_rows:,} row{'s' * (n_rows != 1)}."


def own_file(text: str) -> str | None:
    """The study's own file that a text of dbt's names, as the user knows it."""
    found = OWN_FILE.search(text.replace("\\", "/"))
    if found is None:
        return None
    return f"checks/{found[3]}.sql" if found[3] else f"models/{found[1] or found[2]}"


def _cause(text: str, *, has_pivot: bool) -> tuple[str | None, bool]:
    kind = ERROR_KIND.search(text)
    if kind is None or kind[1] not in STATIC_KINDS:
        return kind and kind[1], False
    first, _, rest = text[kind.start() :].partition("\n")
    offer = None if has_pivot else OFFER.match(rest)
    return " ".join(f"{first} {offer[1] if offer else ''}".split()), True


def _parse_cause(text: str) -> str:
    """No row has been read while dbt parses."""
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    if "Found a cycle" in text:
        names = re.findall(r"model\.\w+\.(\w+)", text)
        return f"it depends on itself ({', '.join(names[:12])})"
    if "dbt found two" in text or "same database representation" in text:
        return "another model or entry has the same name"
    if syntax := re.search(r"Syntax error near line (\d+)", text):
        return f"the YAML is not valid near line {syntax[1]}"
    cause = re.sub(r"^\w+ '.*\) depends on a node named", "it refers to the model", lines[1 if len(lines) > 1 else 0])
    return cause.replace(OWN_MODELS, "models").rstrip(".")


def _jinja_cause(text: str) -> str:
    """A macro can read rows and put them into its error, so only known causes are given."""
    if undefined := re.search(r"'\w+' is undefined", text):
        return undefined[0]
    if "enforced contract that failed" in text:
        return "its columns differ from its contract"
    if "actual differs from expected" in re.sub(r"\x1b\[\d+m", "", text):
        return "its unit test fails"
    return "dbt cannot compile it; 'studymart load' and 'dbt build' show why, and may quote patient data"
