"""dbt's docs page as one file that asks nothing of the network and shows the study's words as text."""

import base64
import hashlib
import html
import json
import re
from importlib.resources import files

from studymart.errors import BuildError
from studymart.publish.dbt_docs.artifacts import Json

# The study's columns have a `headline`. Theirs is plain text; the project's own descriptions stay Markdown.
MENDS = {
    r'<span marked="column\.description"></span>': (
        '<span ng-if="!column.headline" marked="column.description"></span>'
        '<div ng-if="column.headline" class="study-text">{{ column.description }}</div>'
    ),
    r'(<span ng-show="!column\.expanded">\{\{) column\.description': r"\1 column.headline || column.description",
    # dbt puts search results into the page as HTML, unescaped.
    r"(\w+)\.highlight=function\((\w+)\)\{if\(!\1\.query\|\|!\2\)return (\w+)\.trustAsHtml": (
        r"\1.highlight=function(\2){return \3.trustAsHtml(markMatches(\2,\1.query));\3.trustAsHtml"
    ),
    # dbt finds a table by a column's label, but lists under it only the columns whose name matches.
    r"(\w+)\.columnFilter=function\((\w+)\)\{": r"\g<0>return matchingColumns(\2,\1.query);",
    # The browser would try to fetch each icon by its unrendered name.
    r'xlink:href="(\{\{ getIcon)': r'xlink:href="" ng-attr-xlink:href="\1',
    r'<link rel="shortcut icon"[^>]*>': '<link rel="icon" href="data:,"/>',
    # Angular would evaluate braces in the study's name.
    r"<title>dbt Docs</title>": '<title ng-non-bindable>"TITLE INLINE DATA"</title>',
}
PLACEHOLDER = re.compile(r'"(MANIFEST\.JSON|CATALOG\.JSON|TITLE) INLINE DATA"')
CHARSET = '<meta charset="utf-8">'


def static_page(template: str, manifest: Json, catalog: Json, title: str) -> str:
    for pattern, replacement in MENDS.items():
        template, count = re.subn(pattern, replacement, template)
        if not count:
            raise BuildError("This version of dbt has a docs page that studymart cannot make safe. Upgrade studymart.")
    script, style = (files(__package__).joinpath(name).read_text(encoding="utf-8") for name in ("page.js", "page.css"))
    template = template.replace(CHARSET, f"{CHARSET}<script>{script}</script><style>{style}</style>", 1)
    # In one pass, as a label could spell a placeholder.
    parts = {"MANIFEST.JSON": _script(manifest), "CATALOG.JSON": _script(catalog), "TITLE": html.escape(title)}
    page = PLACEHOLDER.sub(lambda found: parts[found[1]], template)
    return page.replace(CHARSET, f'{CHARSET}<meta http-equiv="Content-Security-Policy" content="{_policy(page)}">', 1)


def _script(data: Json) -> str:
    return json.dumps(data, separators=(",", ":")).replace("<", r"\u003c")


def _policy(page: str) -> str:
    """The browser runs only the page's own scripts, and fetches nothing."""
    scripts = re.findall(r"<script[^>]*>(.*?)</script>", page, re.DOTALL)
    hashes = " ".join(f"'sha256-{base64.b64encode(hashlib.sha256(s.encode()).digest()).decode()}'" for s in scripts)
    inline = "style-src 'unsafe-inline'; img-src data:; font-src data:"
    return f"default-src 'none'; script-src {hashes} 'unsafe-eval'; {inline}"
