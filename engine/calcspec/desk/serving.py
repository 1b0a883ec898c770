"""This module starts the desk on the loopback address, and stops it on Ctrl-C."""

from __future__ import annotations

import asyncio
import os
import socket
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlencode

import uvicorn

from calcspec.desk.app import Desk
from calcspec.desk.folder import DOCUMENTS, DeskFolder, Refusal
from calcspec.diagnostics import did_you_mean, fault
from calcspec.files.named_paths import lies_within
from calcspec.spec.library import library

_LOOPBACK = "127.0.0.1"
_USUAL_PORTS = range(21_000, 22_000)


def serve(
    target: str | None, port: int | None, lang: str | None, announce: Callable[[str, Path], None]
) -> None:
    """Runs the desk. `announce` is called with the address and the folder as soon as the address can be opened."""
    root, opening = _opening(target)
    with _listener(root, port) as listener:
        desk = Desk(root, listener.getsockname()[1])
        query = urlencode({"token": desk.token, **opening, **({"lang": lang} if lang else {})})
        announce(f"http://{_LOOPBACK}:{desk.port}/?{query}", root)
        with suppress(KeyboardInterrupt):
            asyncio.run(_run(desk, listener))


async def _run(desk: Desk, listener: socket.socket) -> None:
    config = uvicorn.Config(
        desk.app(),
        lifespan="off",
        ws="none",
        log_level="critical",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=1,
    )
    try:
        await desk.workers.lanes["live"].start()
        await uvicorn.Server(config).serve([listener])
    finally:
        await desk.workers.stop()


def _opening(target: str | None) -> tuple[Path, dict[str, str]]:
    """Returns the desk's folder, and what the page opens first."""
    here = Path.cwd()
    if target is None:
        return here, {}
    if target in library():
        return here, {"case": target, "resume": "1"}
    path = Path(target).resolve()
    if path.is_dir():
        return path, {}
    if not path.is_file():
        hint = did_you_mean(target, library()) or "name a folder, a case, a spec or a library method"
        raise fault(f"cannot find the file {target}", hint=hint)
    for root in (here, path.parent):
        with suppress(Refusal, ValueError):
            if lies_within(path, root):
                name = path.relative_to(root.resolve()).as_posix()
                DeskFolder(root).file(name)
                return root, {"open": name}
    hint = f"give it a plain name that ends in {' or '.join(DOCUMENTS)}"
    raise fault(f"the desk cannot open {target}", hint=hint)


def _listener(root: Path, port: int | None) -> socket.socket:
    """Opens the port. A folder gets the same one each time, because a browser stores what was typed separately for each port."""
    if port is None:
        with suppress(OSError):
            return _listening(_USUAL_PORTS[zlib.crc32(os.fsencode(root)) % len(_USUAL_PORTS)])
    try:
        return _listening(port or 0)
    except OSError as error:
        hint = "name another, or leave --port out"
        raise fault(f"cannot listen on port {port}: {os.strerror(error.errno or 0)}", hint=hint) from None


def _listening(port: int) -> socket.socket:
    listener = socket.create_server((_LOOPBACK, port))
    # Each connection inherits this. Without it, a short answer waits 40 ms to be sent with the next.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
