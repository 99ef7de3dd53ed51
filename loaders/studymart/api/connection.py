"""One request to the API: paced, tried again when that may help, and never sent to another server."""

import hmac
import ssl
from collections.abc import Callable, Mapping
from typing import TypeVar

import httpx

from studymart.api.errors import ApiError, NotServedError, PassingError, failure
from studymart.api.pacing import Pacer

Result = TypeVar("Result")

ATTEMPTS = 5
MAX_REDIRECTS = 3


class UnexpectedReplyError(Exception):
    """Raised by a reader of replies. REDCap sends some of its errors with status 200."""

    def __init__(self, body: str) -> None:
        super().__init__()
        self.body = body


class Connection:
    def __init__(self, http: httpx.Client, url: httpx.URL, token: str) -> None:
        self.url = url
        self._http = http
        self._target = url
        self._token = token
        self._pacer = Pacer()

    def signature(self, message: bytes) -> str:
        """A digest that changes with the server and the token, and gives neither away."""
        return hmac.new(self._token.encode(), str(self.url).encode() + message, "sha256").hexdigest()

    def request(
        self,
        purpose: str,
        form: Mapping[str, str],
        read: Callable[[httpx.Response], Result],
        *,
        attempts_if_not_served: int = ATTEMPTS,
    ) -> Result:
        failures = not_served = 0
        while True:
            try:
                return self._attempt(f"{self.url.host}, {purpose}", form, read)
            except PassingError as error:
                failures += 1
                not_served += isinstance(error, NotServedError)
                if failures == ATTEMPTS or not_served == attempts_if_not_served:
                    raise
                self._pacer.back_off(failures, error.retry_after)

    def _attempt(self, what: str, form: Mapping[str, str], read: Callable[[httpx.Response], Result]) -> Result:
        try:
            for _ in range(MAX_REDIRECTS + 1):
                self._pacer.wait_for_turn()
                data = {"token": self._token, "returnFormat": "json", **form}
                with self._http.stream("POST", self._target, data=data, follow_redirects=False) as reply:
                    if reply.status_code == 200:
                        return read(reply)
                    if reply.next_request is None:
                        reply.read()
                        raise failure(what, reply.status_code, reply.text, reply.headers.get("Retry-After", ""), form)
                    self._target = self._same_server(what, reply.next_request.url)
        except UnexpectedReplyError as error:
            raise failure(what, 200, error.body, form=form) from None
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            raise _unreachable(what, error) from None
        except httpx.TimeoutException:
            raise NotServedError(f"{what}: the server did not answer in time. Try again later.") from None
        except httpx.RequestError:
            raise NotServedError(f"{what}: the connection broke before the reply ended. Try again later.") from None
        raise ApiError(f"{what}: the server keeps redirecting. Check REDCAP_URL against the project's API page.")

    def _same_server(self, what: str, target: httpx.URL) -> httpx.URL:
        if (target.scheme, target.host, target.port) != (self.url.scheme, self.url.host, self.url.port):
            raise ApiError(
                f"{what}: the server redirects to another host, port or protocol, and the token was not sent there. "
                "If REDCap has moved, set REDCAP_URL to the address on the project's API page."
            )
        return target


def _unreachable(what: str, error: BaseException) -> ApiError:
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return ApiError(
                f"{what}: the server's certificate is not trusted ({cause.verify_message}). "
                "If your institution has its own certificate authority, give its PEM file with --ca-file."
            )
        cause = cause.__cause__ or cause.__context__
    return PassingError(f"{what}: cannot connect. Check REDCAP_URL, and the network, proxy or VPN.")
