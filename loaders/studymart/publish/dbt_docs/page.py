"""dbt's docs page as one file that asks nothing of the network and shows the study's words as text.

A content security policy keeps the page off the network, whatever dbt's script does. The same words are shown as
Markdown, as HTML and as text in different places, so no escaping of the data suits them all, and the script is edited.
"""

import base64
import hashlib
import html
import json
import re
from importlib.resources import files
from typing import NamedTuple

from studymart.publish.dbt_docs.artifacts import Json

# Without these, a label could become a link or markup.
SAFETY_EDITS = {
    # The study's columns have a `headline`. Theirs is plain text; the project's own descriptions stay Markdown.
    r'<span marked="column\.description"></span>': (
        '<span ng-if="!column.headline" marked="column.description"></span>'
        '<div ng-if="column.headline" class="study-text">{{ column.description }}</div>'
    ),
    # dbt puts search results into the page as HTML, unescaped.
    r"(\w+)\.highlight=function\((\w+)\)\{if\(!\1\.query\|\|!\2\)return (\w+)\.trustAsHtml": (
        r"\1.highlight=function(\2){return \3.trustAsHtml(markMatches(\2,\1.query));\3.trustAsHtml"
    ),
}
# The page is safe, and works, without any of these.
COMFORT_EDITS = {
    # A column's row shows its label, and not the start of its whole text.
    r'(<span ng-show="!column\.expanded">\{\{) column\.description': r"\1 column.headline || column.description",
    # dbt finds a table by a column's label, but lists under it only the columns whose name matches.
    r"(\w+)\.columnFilter=function\((\w+)\)\{": r"\g<0>return matchingColumns(\2,\1.query);",
    # The browser would ask for each icon by its unrendered name, and log that the policy refuses it.
    r'xlink:href="(\{\{ getIcon)': r'xlink:href="" ng-attr-xlink:href="\1',
    r'<link rel="shortcut icon"[^>]*>': '<link rel="icon" href="data:,"/>',
    # Ours comes first, and a browser shows the first.
    r"<title>dbt Docs</title>": "",
}
# Where `dbt docs generate --static` puts the data.
PLACEHOLDER = re.compile(r'"(MANIFEST|CATALOG)\.JSON INLINE DATA"')
# The policy covers only what follows it, so no script may come before the head.
HEAD = re.compile(r"(?is)(?:(?!<script).)*?<head\b[^>]*>")


class DbtPage(NamedTuple):
    text: str
    has_every_edit: bool


def dbt_page(template: str, manifest: Json, catalog: Json, title: str) -> DbtPage | None:
    """None if this release of dbt has a page that cannot be made safe, or has no place for the data."""
    data = {"MANIFEST": manifest, "CATALOG": catalog}
    head = HEAD.match(template)
    if not head or set(PLACEHOLDER.findall(template)) != data.keys():
        return None
    rest, missed = template[head.end() :], set()
    for pattern, replacement in (SAFETY_EDITS | COMFORT_EDITS).items():
        rest, count = re.subn(pattern, replacement, rest)
        if not count:
            missed.add(pattern)
    if missed & SAFETY_EDITS.keys():
        return None
    script, style = (files(__package__).joinpath(name).read_text(encoding="utf-8") for name in ("page.js", "page.css"))
    # Angular would evaluate braces in the study's name.
    ours = f"<title ng-non-bindable>{html.escape(title)}</title><script>{script}</script><style>{style}</style>"
    # In one pass, as a label could spell a placeholder.
    rest = ours + PLACEHOLDER.sub(lambda found: _script(data[found[1]]), rest)
    policy = f'<meta http-equiv="Content-Security-Policy" content="{_policy(rest)}">'
    return DbtPage(f'{head[0]}<meta charset="utf-8">{policy}{rest}', not missed)


def _script(data: Json) -> str:
    return json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")


def _policy(page: str) -> str:
    """The browser runs only the page's own scripts, and fetches and sends nothing."""
    scripts = re.findall(r"<script[^>]*>(.*?)</script>", page, re.DOTALL)
    hashes = " ".join(f"'sha256-{base64.b64encode(hashlib.sha256(s.encode()).digest()).decode()}'" for s in scripts)
    inline = "style-src 'unsafe-inline'; img-src data:; font-src data:"
    return f"default-src 'none'; script-src {hashes} 'unsafe-eval'; {inline}; base-uri 'none'; form-action 'none'"
