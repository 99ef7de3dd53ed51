"""What all pages of one browser tab share."""

from collections.abc import Callable
from typing import Any

from htmltools import TagChild
from shiny import Inputs, Outputs, reactive, render, req
from shiny.types import SilentException

from studymart.app.output import OutputFolder
from studymart.app.pages.widgets import message
from studymart.app.study import Study, read_study
from studymart.errors import InputError

# Given a button, registers what a click on it does. The lines that this returns are shown.
Act = Callable[[str], Callable[[Callable[[], list[str]]], None]]

NO_OUTPUT = "There is no cleaned study here yet. Upload an export on the Data page, or use 'studymart run'."


def explain(error: Exception) -> str:
    """Only studymart's own messages are known to quote no patient data."""
    return str(error) if isinstance(error, InputError) else f"This cannot be shown ({type(error).__name__})."


class Context:
    def __init__(self, folder: OutputFolder, inputs: Inputs, outputs: Outputs) -> None:
        self.folder, self.inputs, self._outputs = folder, inputs, outputs

        @reactive.poll(folder.stamp, 1)
        def study_or_message() -> Study | str:
            if not folder.has_database:
                return NO_OUTPUT
            try:
                with folder.connect() as db:
                    return read_study(db)
            except Exception as error:
                return explain(error)

        self.study_or_message = study_or_message

    def study(self) -> Study:
        study = self.study_or_message()
        if isinstance(study, str):
            raise InputError(study)
        return study

    def value(self, name: str, default: Any) -> Any:
        """An input, which the page may not have drawn yet."""
        return (self.inputs[name]() or default) if name in self.inputs else default

    def kept(self, name: str, default: Any) -> Any:
        """An input's last value, for drawing its control again."""
        with reactive.isolate():
            return self.value(name, default)

    def view(
        self, name: str, *, is_quiet: bool = False, is_eager: bool = False
    ) -> Callable[[Callable[[], TagChild]], None]:
        """Register a part of a page. A quiet one leaves it to its neighbour to say that there is no study."""

        def register(draw: Callable[[], TagChild]) -> None:
            def safely() -> TagChild:
                try:
                    req(not (is_quiet and isinstance(self.study_or_message(), str)))
                    return draw()
                except SilentException:
                    return None
                except Exception as error:
                    return message(explain(error))

            safely.__name__ = name
            self._outputs(id=name, suspend_when_hidden=not is_eager)(render.ui(safely))

        return register
