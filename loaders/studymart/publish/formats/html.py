"""The pages that people read, filled in from templates."""

from collections.abc import Mapping
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined


def html_templates(folder: Path) -> Environment:
    """Users' text is escaped, and a name that a template is not given is an error."""
    return Environment(
        loader=FileSystemLoader(folder),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def write_html(path: Path, templates: Environment, name: str, context: Mapping[str, object]) -> None:
    path.write_text(templates.get_template(name).render(context), encoding="utf-8")
