"""Putting the pages together, and serving them to this computer."""

import os
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import redirect_stderr, suppress
from importlib.resources import files
from pathlib import Path

import uvicorn
from shiny import App, Inputs, Outputs, Session, render, ui
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import FileResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route

from studymart.app.guard import local_only
from studymart.app.output import OutputFolder
from studymart.app.pages import cohort, data, distributions, listings, patient, queries, sites
from studymart.app.pages.context import Context
from studymart.app.upload import Cleaner
from studymart.errors import InputError

HOST = "127.0.0.1"


def serve(out: Path, port: int, announce: Callable[[str], object]) -> None:
    cleaner = Cleaner(out)
    # Shiny and uvicorn print tracebacks, which could quote a cell.
    with listen(port) as listener, Path(os.devnull).open("w") as nowhere, redirect_stderr(nowhere):
        server = make_server(out, cleaner)
        # uvicorn raises the signal again once it has stopped, and the uploads must still be removed.
        earlier = signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        try:
            with suppress(KeyboardInterrupt):
                announce(f"http://{HOST}:{listener.getsockname()[1]}")
                server.run([listener])
        finally:
            signal.signal(signal.SIGTERM, earlier)
            cleaner.stop()


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError:
        raise InputError(f"--port: {port} is in use or not allowed. Give another, or 0 for any free one.") from None


def make_server(out: Path, cleaner: Cleaner) -> uvicorn.Server:
    folder = OutputFolder(out)

    def session_server(inputs: Inputs, outputs: Outputs, session: Session) -> None:
        context = Context(folder, inputs, outputs)

        @render.text
        def study_name() -> str:
            study = context.study_or_message()
            return "" if isinstance(study, str) else study.summary["name"] or ""

        data.server(context, cleaner)
        listings.server(context)
        queries.server(context)
        sites.server(context)
        distributions.server(context, cohort.server(context))
        patient.server(context)

    def download(request: Request) -> Response:
        path = folder.files().get(request.path_params["name"])
        return FileResponse(path, filename=path.name) if path else PlainTextResponse("There is no such file.", 404)

    shiny = App(_page(), session_server)
    shiny.sanitize_errors = True
    app = Starlette(routes=[Route("/files/{name:path}", download), Mount("/", shiny)])
    return uvicorn.Server(
        uvicorn.Config(local_only(app), log_config=None, access_log=False, timeout_graceful_shutdown=3)
    )


def _page() -> ui.Tag:
    return ui.page_navbar(
        ui.nav_panel("Data", data.layout()),
        ui.nav_panel("Dictionary", listings.layout("data_dictionary")),
        ui.nav_panel("Issues", listings.layout("issues")),
        ui.nav_panel("Queries", queries.layout()),
        ui.nav_panel("Sites", sites.layout()),
        ui.nav_panel("Notices", listings.layout("notices")),
        ui.nav_panel("Cohort", cohort.layout()),
        ui.nav_panel("Distributions", distributions.layout()),
        ui.nav_panel("Patient", patient.layout()),
        ui.nav_spacer(),
        ui.nav_control(ui.output_text("study_name")),
        title="studymart",
        lang="en",
        header=ui.head_content(
            ui.tags.link(rel="icon", href="data:,"),
            ui.tags.style(ui.HTML(files(__package__).joinpath("style.css").read_text(encoding="utf-8"))),
        ),
    )
