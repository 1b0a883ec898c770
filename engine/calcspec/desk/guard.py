"""This module admits only the desk's own page, since any site that the user visits can send requests to a local port."""

from __future__ import annotations

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data: blob:; "
        "font-src 'self'; connect-src 'self'; frame-src 'self'; frame-ancestors 'none'; base-uri 'none'; "
        "form-action 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class RequestGuard:
    """The token is a parameter or the first part of the path.

    It is not a cookie, which the browser would send to other ports too.
    """

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self.app, self.token = app, token.encode()
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        if scope["type"] == "http":
            reason = self.objection(HTTPConnection(scope))
            await (PlainTextResponse(reason, 403) if reason else self.app)(scope, receive, send_with_headers)

    def objection(self, request: HTTPConnection) -> str:
        host = request.headers.get("host", "")
        if host not in self.hosts:
            return "The desk answers only at 127.0.0.1 or localhost."
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return "The desk answers only its own page."
        offered = request.query_params.get("token") or request.scope["path"][1:].partition("/")[0]
        if not secrets.compare_digest(offered.encode("utf-8", "replace"), self.token):
            return (
                "Open the address that `calcspec serve` printed. It changes each time the desk is started.\n"
                "`calcspec serve` が表示したアドレスを開いてください。アドレスは起動のたびに変わります。"
            )
        return ""
