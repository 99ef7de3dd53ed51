"""What can go wrong with a request. A server's own words may quote ids and values, so none is ever passed on."""

import re
from collections.abc import Mapping

from studymart.api.rights import is_import, rights_needed
from studymart.errors import InputError

OUT_OF_RESOURCES = re.compile(r"out of (server )?memory|memory size|execution time|database (conn|serv|fail)", re.I)
NO_RIGHT = re.compile(r"permission|privilege|not authori[sz]ed", re.I)
CLOSED_PROJECT = re.compile(
    r"analysis ?/ ?clean-?up|development or production|project.{0,60}\b(status|inactive|archived|completed)\b", re.I
)
DELETED_PROJECT = re.compile(r"project.{0,60}\bdeleted\b", re.I)
BANNED = re.compile(r"\bbanned\b", re.I)
STATED_ERROR = re.compile(r'\s*(ERROR:|\{\s*"error"|(<\?xml[^>]*>\s*)?<hash>\s*<error>)')


class ApiError(InputError):
    """A request failed."""


class RefusedError(ApiError):
    """The server understood and said no. `quoted_words` is for matching against known names, never for showing."""

    def __init__(self, message: str, body: str, *, lacks_right: bool = False) -> None:
        super().__init__(message)
        self.lacks_right = lacks_right
        self.quoted_words = frozenset(re.findall(r"\w+", body))


class PassingError(ApiError):
    """The same request may succeed later."""

    def __init__(self, message: str, retry_after: float = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class NotServedError(PassingError):
    """The server took the request and did not deliver; a smaller request may succeed."""


def failure(
    what: str, status: int, body: str, retry_after: str = "", form: Mapping[str, str] | None = None
) -> ApiError:
    """The error for a reply that is not what was asked for. `what` names the server and the request, `form`."""
    wait = float(retry_after) if retry_after.isdecimal() else 0
    if BANNED.search(body) and not STATED_ERROR.match(body):
        return ApiError(f"{what}: the server has banned this address. Ask the REDCap administrator to lift the ban.")
    if status == 429:
        return PassingError(f"{what}: the server is getting too many requests (HTTP 429). Try again later.", wait)
    if OUT_OF_RESOURCES.search(body):
        return NotServedError(f"{what}: the server ran out of memory or time, or lost its database. Try again later.")
    if status in (408, 413) or (status >= 500 and status != 501):
        return NotServedError(f"{what}: the server failed (HTTP {status}). Try again later.", wait)
    if status in (404, 405):
        return ApiError(f"{what}: there is no API here (HTTP {status}). Check REDCAP_URL; it usually ends in /api/.")
    if status == 200 and not STATED_ERROR.match(body):
        return NotServedError(
            f"{what}: the reply is a web page, is cut off, or is not REDCap data. "
            "Check that REDCAP_URL ends in /api/ and needs no login page, or try again later."
        )
    return _refusal(what, status, body, form or {})


def _refusal(what: str, status: int, body: str, form: Mapping[str, str]) -> RefusedError:
    # An import's 400 lists the rejected values, whose words say nothing of the project.
    is_about_values = is_import(form) and status == 400
    if DELETED_PROJECT.search(body) and not is_about_values:
        return RefusedError(f"{what}: the project has been deleted. Ask the REDCap administrator to restore it.", body)
    if status == 403 and CLOSED_PROJECT.search(body):
        return RefusedError(
            f"{what}: the project's status does not allow this (HTTP 403); in Analysis/Cleanup it takes no imports. "
            "Move it back to Production under Project Setup > Other Functionality.",
            body,
        )
    if status in (401, 403) or NO_RIGHT.search(body):
        may_be_status = is_import(form) and status == 403 and not NO_RIGHT.search(body)
        return RefusedError(
            f"{what}: the token was refused (HTTP {status}). "
            f"Check that it is this project's current token and that its user has {rights_needed(form)}."
            + (" A project in Analysis/Cleanup status refuses imports too." if may_be_status else ""),
            body,
            lacks_right=True,
        )
    return RefusedError(
        f"{what}: the server rejected the request (HTTP {status}). Its reason may quote patient data and is not "
        "shown; make the same request in REDCap's API Playground to read it.",
        body,
    )
