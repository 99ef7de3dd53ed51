"""Reading study.yml, and saying on which line a mistake stands."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from studymart.config.model import Config
from studymart.config.section import UnknownKeyError
from studymart.errors import InputError, did_you_mean

Place = tuple[str | int, ...]
MAX_ENTRIES = 200_000
NULLS = ("", "~", "null")


@dataclass(frozen=True)
class ConfigFile:
    config: Config = field(default_factory=Config)
    path: Path = Path("study.yml")
    lines: dict[Place, int] = field(default_factory=dict)

    def where(self, place: Place) -> str:
        """The file, and the line and key of the nearest thing to `place` that is written in it."""
        while place and place not in self.lines:
            place = place[:-1]
        if not place:
            return self.path.name
        return f"{self.path.name}, line {self.lines[place]} ({'.'.join(key for key in place if isinstance(key, str))})"

    def error(self, place: Place, problem: str) -> InputError:
        return InputError(f"{self.where(place)}: {problem}")


def read_config(path: Path) -> ConfigFile:
    located = ConfigFile(path=path)
    try:
        root = yaml.compose(path.read_bytes(), Loader=yaml.BaseLoader)
        given = _plain(root, (), located) if root else None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(
            f"{path.name}, line {line}: not valid YAML ({error.problem}). "
            "Indent with spaces, and put quotes around text that starts with '[' or holds ': '."
        ) from None
    except yaml.YAMLError:
        raise InputError(f"{path.name}: the file is not UTF-8 text. Save it as UTF-8.") from None
    except RecursionError:
        raise InputError(f"{path.name}: the YAML nests without end. Remove the alias that refers to itself.") from None
    try:
        return ConfigFile(Config.model_validate(given or {}), path, located.lines)
    except ValidationError as invalid:
        raise _explained(invalid.errors()[0], located) from None


def _plain(node: yaml.Node, place: Place, file: ConfigFile) -> Any:
    """Scalars stay text, so that YAML never turns the code 010 into 8 or the field `no` into false."""
    file.lines.setdefault(place, node.start_mark.line + 1)
    if len(file.lines) > MAX_ENTRIES:
        raise InputError(f"{file.path.name}: more than {MAX_ENTRIES:,} entries. Remove the aliases that multiply them.")
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, (*place, index), file) for index, item in enumerate(node.value)]
    if isinstance(node, yaml.MappingNode):
        mapping: dict[str, Any] = {}
        for key_node, value in node.value:
            key = str(key_node.value)
            file.lines[*place, key] = key_node.start_mark.line + 1
            if key in mapping:
                raise file.error((*place, key), f"'{key}' is given twice. Join the two.")
            mapping[key] = _plain(value, (*place, key), file)
        return mapping
    is_quoted = isinstance(node, yaml.ScalarNode) and node.style
    return None if node.value in NULLS and not is_quoted else node.value


def _explained(error: ErrorDetails, file: ConfigFile) -> InputError:
    place, context = error["loc"], error.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, UnknownKeyError):
        return file.error((*place, cause.key), str(cause))
    if cause:
        return file.error(place, str(cause))
    if error["type"] == "missing":
        return file.error(place, f"'{place[-1]}' is missing. Add it.")
    if error["type"] == "literal_error":
        offer = did_you_mean(str(error["input"]), re.findall(r"'(\w+)'", context["expected"]))
        return file.error(place, f"'{error['input']}' is not known.{offer or ' Use ' + context['expected'] + '.'}")
    if error["type"] in ("model_type", "dict_type"):
        return file.error(place, "expected 'key: value' pairs here.")
    if error["type"] == "string_type":
        return file.error(place, "expected one piece of text here. Put it in quotes.")
    return file.error(place, f"{error['msg'].replace('Input', 'the value').replace('String', 'the text')}.")
