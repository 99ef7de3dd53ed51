"""Clinical-study exports to analysis-ready tables and data queries.

`studymart.open("output")` reads an output folder as pandas frames, and `studymart.run(paths)` writes one first.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from studymart.errors import BuildError, InputError
    from studymart.library import StudyOutput, open, run

__all__ = ["BuildError", "InputError", "StudyOutput", "open", "run"]


def __getattr__(name: str) -> Any:
    """Every command imports this package, so DuckDB and pandas wait until they are asked for."""
    if name not in __all__:
        raise AttributeError(f"module 'studymart' has no attribute '{name}'")
    return getattr(import_module("studymart.errors" if name.endswith("Error") else "studymart.library"), name)


def __dir__() -> list[str]:
    return __all__
