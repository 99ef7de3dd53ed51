"""The only changes to dbt's internals. Each leaves out work that no run needs; STUDYMART_PLAIN_DBT shows the gain.

They apply only to the releases that they were written for. With any other, dbt runs as it is, and is only slower.
"""

import marshal
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from types import CodeType
from typing import Any

RELEASES = {"dbt-core": "1.11.", "dbt-common": "1.3", "mashumaro": "3.14", "jinja2": "3.1."}
# The one event of dbt's that a run listens to.
PROGRESS_EVENT = "LogStartLine"


class Shortcuts:
    """Made before dbt is imported."""

    def __init__(self) -> None:
        # Whether dbt checks what it parses against its JSON schemas. `make dbt` does so for the project's own files.
        self.validates = False
        self._templates: dict[tuple[str, str], CodeType] = {}
        is_known = all(version(name).startswith(release) for name, release in RELEASES.items())
        if is_known and not os.environ.get("STUDYMART_PLAIN_DBT"):
            for shortcut in (_defer_serialisers, _defer_events, self._skip_schemas, self._compile_templates_once):
                with suppress(ImportError, AttributeError):
                    shortcut()

    def read_templates(self, path: Path) -> None:
        with suppress(OSError, EOFError, ValueError):
            self._templates |= marshal.loads(path.read_bytes())

    def write_templates(self, path: Path, sources: Iterable[str]) -> None:
        """Only those of the given sources, so that nothing of a study is kept."""
        wanted = set(sources)
        try:
            path.write_bytes(marshal.dumps({key: code for key, code in self._templates.items() if key[1] in wanted}))
        except OSError:
            path.unlink(missing_ok=True)

    def _skip_schemas(self) -> None:
        from dbt_common.dataclass_schema import dbtClassMixin

        validate = vars(dbtClassMixin)["validate"].__func__

        def validate_if_asked(cls: type, data: Any) -> None:
            if self.validates and cls.__module__.startswith(("dbt.contracts.graph", "dbt.artifacts")):
                validate(cls, data)

        _replace(dbtClassMixin, "validate", classmethod(validate_if_asked))

    def _compile_templates_once(self) -> None:
        from dbt_common.clients.jinja import MacroFuzzEnvironment

        compile_template = MacroFuzzEnvironment.compile

        def compile_once(environment: Any, source: Any, *arguments: Any, **options: Any) -> Any:
            if arguments or options or not isinstance(source, str):
                return compile_template(environment, source, *arguments, **options)
            key = (type(environment).__name__, source)
            if key not in self._templates:
                self._templates[key] = compile_template(environment, source)
            return self._templates[key]

        _replace(MacroFuzzEnvironment, "compile", compile_once)


def _defer_serialisers() -> None:
    """mashumaro writes four methods for each of dbt's many classes as it is imported. Few are ever called."""
    from mashumaro.core.meta.code.builder import CodeBuilder
    from mashumaro.mixins import dict as mixin

    def deferred(write: Callable[..., None], name_of: Callable[..., Any], coder: str) -> Callable[..., None]:
        def leave_stubs(cls: type, **parameters: Any) -> None:
            name = name_of(format_name=parameters.get("format_name", "dict"), **{coder: parameters.get(coder)})

            def write_and_call(owner: Any, *arguments: Any, **options: Any) -> Any:
                write(cls, **parameters)
                method = vars(cls)[name]
                return getattr(method, "__func__", method)(owner, *arguments, **options)

            for each in (name, name.public):
                setattr(cls, each, classmethod(write_and_call) if coder == "decoder" else write_and_call)

        return leave_stubs

    for function, name_of, coder in (
        ("compile_mixin_packer", CodeBuilder.get_pack_method_name, "encoder"),
        ("compile_mixin_unpacker", CodeBuilder.get_unpack_method_name, "decoder"),
    ):
        _replace(mixin, function, deferred(getattr(mixin, function), name_of, coder))


def _defer_events() -> None:
    """dbt makes a protobuf message of everything that it could log, also when nothing is logged."""
    from dbt_common.events.base_types import BaseEvent
    from dbt_common.events.event_manager import EventManager

    make_message, fire = BaseEvent.__init__, EventManager.fire_event

    def fire_if_heard(manager: Any, event: Any, *arguments: Any, **options: Any) -> None:
        if type(event).__name__ == PROGRESS_EVENT:
            fire(manager, event, *arguments, **options)

    def keep_arguments(event: Any, *arguments: Any, **fields: Any) -> None:
        vars(event)["given"] = arguments, fields

    def message(event: Any) -> Any:
        arguments, fields = vars(event)["given"]
        make_message(event, *arguments, **fields)
        return vars(event)["pb_msg"]

    lazy_message = cached_property(message)
    lazy_message.__set_name__(BaseEvent, "pb_msg")
    _replace(EventManager, "fire_event", fire_if_heard)
    setattr(BaseEvent, "pb_msg", lazy_message)  # noqa: B010
    _replace(BaseEvent, "__init__", keep_arguments)


def _replace(owner: object, name: str, replacement: object) -> None:
    """Raises AttributeError if the library no longer has the name."""
    getattr(owner, name)
    setattr(owner, name, replacement)
