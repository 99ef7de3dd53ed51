"""An error as the one message that the user sees."""

from studymart.errors import BuildError, InputError

BAD_INPUT, FAILED, INTERRUPTED = 2, 3, 130


def is_ctrl_c(error: Exception) -> bool:
    """DuckDB takes a Ctrl+C that comes during a query, and raises this in place of KeyboardInterrupt."""
    return isinstance(error, RuntimeError) and str(error) == "Query interrupted"


def explain(error: Exception) -> tuple[str, int]:
    """The message and the exit status."""
    if isinstance(error, InputError):
        return str(error), BAD_INPUT
    if isinstance(error, BuildError):
        return str(error), FAILED
    if isinstance(error, OSError):
        name = error.filename or "A file"
        return f"{name} cannot be used ({error.strerror}). The last output is unchanged.", BAD_INPUT
    # A traceback, or the error's own text, could show patient data.
    return f"studymart failed ({type(error).__name__} in {_origin(error)}). The last output is unchanged.", FAILED


def _origin(error: Exception) -> str:
    import traceback

    frame = [frame for frame in traceback.extract_tb(error.__traceback__) if "studymart" in frame.filename][-1]
    return f"{frame.name}, line {frame.lineno}"
