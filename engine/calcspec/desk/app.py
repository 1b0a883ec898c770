"""This module answers the requests of the desk's page."""

from __future__ import annotations

import json
import os
import secrets
from collections.abc import AsyncIterator, Awaitable, Callable
from hashlib import sha256
from pathlib import Path
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import FileResponse, HTMLResponse, Response, StreamingResponse
from starlette.routing import Route
from starlette.types import ASGIApp

from calcspec import limits
from calcspec.desk import Data
from calcspec.desk.drafts import Drafts
from calcspec.desk.folder import UPLOADS, DeskFolder, Refusal, numbered
from calcspec.desk.guard import RequestGuard
from calcspec.desk.jobs import JOBS
from calcspec.desk.worker_pool import Ticket, WorkerPool
from calcspec.diagnostics import CalcError
from calcspec.prose import LANGUAGES
from calcspec.resources import REPORTS
from calcspec.words import filled, report_words

_FRONT = REPORTS / "desk"
# Windows takes these from its registry, where `.js` is often plain text.
_MEDIA = {".js": "text/javascript", ".css": "text/css", ".woff2": "font/woff2"}
_SHARED_WORDS = ("desk_", "project_", "verdict_")
_MOST_PAGES_KEPT = 8
_Handler = Callable[[Request], Awaitable[Response]]


class Desk:
    def __init__(self, root: Path, port: int) -> None:
        self.folder = DeskFolder(root)
        self.drafts, self.workers = Drafts(self.folder.root), WorkerPool(self.folder.root)
        self.port, self.token = port, secrets.token_hex(20)
        self.pages: dict[str, str] = {}
        self.assets = {path.relative_to(_FRONT).as_posix(): path for path in _FRONT.rglob("*")}
        self.assets["maths.woff2"] = REPORTS / "review" / "font" / "calcspec-math.woff2"

    def app(self) -> ASGIApp:
        posts = (self.session, self.listing, self.sync, self.save, self.upload, self.fresh_name, self.job)
        routes = [
            Route("/", self.index),
            Route("/report/{name:path}", self.report),
            Route(f"/{self.token}/static/{{name:path}}", self.asset),
            *(Route(f"/{self.token}/{each.__name__}", _explained(each), methods=["POST"]) for each in posts),
        ]
        return RequestGuard(Starlette(routes=routes), self.port, self.token)

    async def index(self, _: Request) -> Response:
        return HTMLResponse((_FRONT / "index.html").read_text(encoding="utf-8").replace("TOKEN", self.token))

    async def asset(self, request: Request) -> Response:
        path = self.assets.get(request.path_params["name"])
        if path is None or path.suffix not in _MEDIA:
            return Response(status_code=404)
        return FileResponse(
            path, media_type=_MEDIA[path.suffix], headers={"Cache-Control": "private, no-cache"}
        )

    async def report(self, request: Request) -> Response:
        """Serves a review page. The page states its own content policy, which lets only its own script run."""
        page = self.pages.get(request.query_params.get("page", ""))
        policy = {"Content-Security-Policy": "frame-ancestors 'self'"}
        return HTMLResponse(page, headers=policy) if page else Response(status_code=404)

    async def session(self, request: Request) -> Response:
        words = report_words(_language(request))
        root = self.folder.root
        return _json(
            words={key: text for key, text in words.items() if key.startswith(_SHARED_WORDS)},
            folder=root.name or str(root),
            folderKey=sha256(os.fsencode(root)).hexdigest()[:12],
            mostBytes=limits.DESK_REQUEST_BYTES,
            mostRows=limits.DESK_ROWS,
        )

    async def listing(self, _: Request) -> Response:
        return _json(files=self.folder.listing(), unsaved=self.drafts.unsaved())

    async def sync(self, request: Request) -> Response:
        """Stores the page's new edits, and returns all that another tab or another program may have changed."""
        asked = await _data(request)
        on_disk, draft, trouble = self.folder.read(asked["path"]), {}, ""
        try:
            draft = self.drafts.merge(asked["path"], asked.get("draft", {}))
        except (CalcError, Refusal) as error:
            trouble = _reason(error, _language(request))
        if on_disk["version"] == asked.get("version"):
            del on_disk["text"]
        known = asked.get("known", {})
        news = {key: edit for key, edit in draft.items() if edit["at"] > known.get(key, 0)}
        return _json(
            **on_disk, draft=news, stamps=self.folder.stamps(asked.get("files", [])), trouble=trouble
        )

    async def save(self, request: Request) -> Response:
        asked = await _data(request)
        return _json(**self.folder.save(asked["path"], asked["text"], asked["version"]))

    async def upload(self, request: Request) -> Response:
        return _json(path=self.folder.receive(request.query_params["path"], await _body(request)))

    async def fresh_name(self, request: Request) -> Response:
        """Returns a name that no file has. With `resume`, it may be the name of a draft that was never saved."""
        asked = await _data(request)
        taken = {} if asked.get("resume") else self.drafts.unsaved()
        free = (name for name in numbered(asked["path"]) if not os.path.lexists(self.folder.file(name)))
        return _json(path=next(name for name in free if name not in taken))

    async def job(self, request: Request) -> Response:
        asked = await _data(request) | {"lang": _language(request)}
        if asked["job"] not in JOBS or not isinstance(asked["slot"], str):
            raise Refusal(400, "bad_request")
        for key in {"path", "oldPath"} & asked.keys():
            self.folder.file(asked[key])
        if "book" in asked:
            self.folder.file(asked["book"], UPLOADS)
        return StreamingResponse(self._answers(self.workers.submit(asked)), media_type="application/x-ndjson")

    async def _answers(self, ticket: Ticket) -> AsyncIterator[str]:
        try:
            while answer := await ticket.answers.get():
                if answer["kind"] == "page":
                    answer["address"] = self._kept_page(ticket.request["path"], answer.pop("html"))
                yield json.dumps(answer) + "\n"
        finally:
            # The page has gone, or no longer wants the answer.
            ticket.cancelled.set()

    def _kept_page(self, path: str, html: str) -> str:
        key = sha256(html.encode()).hexdigest()[:16]
        self.pages.pop(key, None)
        self.pages[key] = html
        if len(self.pages) > _MOST_PAGES_KEPT:
            del self.pages[next(iter(self.pages))]
        return f"/report/{quote(path.rpartition('.')[0])}.html?token={self.token}&page={key}"


def _language(request: Request) -> str:
    return lang if (lang := request.query_params.get("lang", "")) in LANGUAGES else "en"


def _json(status: int = 200, /, **data: object) -> Response:
    return Response(json.dumps(data), status, media_type="application/json")


async def _body(request: Request) -> bytes:
    too_large = Refusal(413, "too_large", bytes=f"{limits.DESK_REQUEST_BYTES:,}")
    if int(request.headers.get("content-length", 0)) > limits.DESK_REQUEST_BYTES:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > limits.DESK_REQUEST_BYTES:
            raise too_large
    return bytes(body)


async def _data(request: Request) -> Data:
    return dict(json.loads(await _body(request)))


def _reason(error: CalcError | Refusal, lang: str) -> str:
    if isinstance(error, Refusal):
        return filled(report_words(lang)[f"desk_{error.word}"], error.parts)
    found = (each.in_language(lang) for each in error.diagnostics)
    return "\n".join(text for each in found for text in (each.message, each.hint) if text)


def _explained(handler: _Handler) -> _Handler:
    async def answer(request: Request) -> Response:
        error: CalcError | Refusal
        try:
            return await handler(request)
        except (CalcError, Refusal) as found:
            error = found
        except (KeyError, TypeError, ValueError, AttributeError, RecursionError, ClientDisconnect):
            error = Refusal(400, "bad_request")
        except OSError as found:
            error = Refusal(422, "system_refused", reason=found.strerror)
        return _json(getattr(error, "status", 422), error=_reason(error, _language(request)))

    return answer
