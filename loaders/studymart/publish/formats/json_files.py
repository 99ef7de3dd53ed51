"""JSON files that people read too. Pydantic's models, which only studymart reads back, write themselves."""

import json
from pathlib import Path


def write_json(path: Path, content: object) -> None:
    path.write_text(json.dumps(content, indent=2, default=str, ensure_ascii=False) + "\n", encoding="utf-8")
