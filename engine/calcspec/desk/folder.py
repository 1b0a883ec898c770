"""This module reads and writes the desk's folder.

Every path that the page names is checked here, and none may lead outside.
"""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from itertools import count, islice
from pathlib import Path, PurePosixPath

from calcspec import limits
from calcspec.desk import Data
from calcspec.diagnostics import CalcError
from calcspec.files.named_paths import lies_within
from calcspec.files.text import open_input, read_text
from calcspec.files.writing import write_atomically

DOCUMENTS = (".yaml", ".yml")
UPLOADS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xml", *DOCUMENTS)
# Windows forbids these characters, and takes these names for devices.
_UNPORTABLE = re.compile(
    r'[\x00-\x1f\ud800-\udfff<>:"|?*\\]|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.IGNORECASE
)
_SKIPPED = ("node_modules", "site-packages", "__pycache__")
_MOST_LISTED = 500
_MOST_FOLDERS = 1_000
_HEAD_BYTES = 200_000


class Refusal(Exception):
    """The request is not carried out. `word` is the key of the sentence that says why."""

    def __init__(self, status: int, word: str, **parts: object) -> None:
        self.status, self.word, self.parts = status, word, parts


def stamp_of(path: Path) -> str:
    """Returns a text that changes when the file does."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ""
    return f"{status.st_mtime_ns} {status.st_size}"


class DeskFolder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def file(self, name: str, suffixes: tuple[str, ...] = DOCUMENTS) -> Path:
        """Returns the path of a file in the folder.

        Hidden files are refused, since other programs keep their settings in them.
        """
        parts = name.split("/")
        if any(not part or part.startswith(".") or _UNPORTABLE.search(part) for part in parts):
            raise Refusal(403, "bad_path", name=name)
        if not lies_within(path := self.root.joinpath(*parts), self.root):
            raise Refusal(403, "bad_path", name=name)
        if path.suffix.lower() not in suffixes:
            raise Refusal(403, "bad_suffix", name=name, suffixes=" ".join(suffixes))
        return path

    def read(self, name: str) -> Data:
        """Returns a file's text and its version. Both are None if the file does not exist."""
        path = self.file(name)
        if not os.path.lexists(path):
            return {"text": None, "version": None}
        text = read_text(path, name=name).text
        return {"text": text, "version": sha256(text.encode("utf-8", "replace")).hexdigest()[:20]}

    def save(self, name: str, text: str, version: str | None) -> Data:
        """Saves a file, unless it has changed since the page saw `version`.

        It keeps its line ends and its byte-order mark.
        """
        path = self.file(name)
        if self.read(name)["version"] != version:
            raise Refusal(409, "exists" if version is None else "changed_on_disk", name=name)
        before = path.read_bytes() if version else b""
        content = (text.replace("\n", "\r\n") if b"\r\n" in before else text).encode("utf-8", "replace")
        if len(content) > limits.SPEC_BYTES:
            raise Refusal(413, "too_large", bytes=f"{limits.SPEC_BYTES:,}")
        write_atomically(path, codecs.BOM_UTF8 * before.startswith(codecs.BOM_UTF8) + content)
        return self.read(name)

    def receive(self, name: str, content: bytes) -> str:
        """Puts an upload in the folder, and returns its name. It never replaces a file."""
        for candidate in numbered(name):
            path = self.file(candidate, UPLOADS)
            if not os.path.lexists(path):
                write_atomically(path, content)
                return candidate
            if path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content:
                return candidate
        raise AssertionError

    def stamps(self, names: list[str]) -> dict[str, str]:
        """Returns the stamp of each file. A name outside the folder is left out, and the system is not asked about it."""
        stamps = {}
        for name in names[:_MOST_LISTED]:
            with suppress(Refusal):
                stamps[name] = stamp_of(
                    self.file(Path(os.path.normpath(name)).as_posix(), (Path(name).suffix.lower(),))
                )
        return stamps

    def listing(self) -> list[Data]:
        """Returns the cases and specs, with the newest first."""
        found = []
        for name in islice(self._yaml_files(), _MOST_LISTED):
            with suppress(Refusal, CalcError, OSError):
                with open_input(path := self.file(name), name) as file:
                    head = file.read(_HEAD_BYTES).replace(b"\0", b"").decode("utf-8-sig", "ignore")
                if method := re.search(
                    r"^[{\s]*\"?method\"?:[ \t]*[\"']?([^\r\n#\"',}]*)", head, re.MULTILINE
                ):
                    is_spec = bool(re.search(r"^(equations|sections):", head, re.MULTILINE))
                    about = {"method": method[1].strip(), "isSpec": is_spec, "changed": path.stat().st_mtime}
                    found.append({"path": name, **about})
        return sorted(found, key=lambda each: -each["changed"])

    def _yaml_files(self) -> Iterator[str]:
        for folder, folders, files in islice(os.walk(self.root), _MOST_FOLDERS):
            folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in _SKIPPED)
            for name in files:
                if name.lower().endswith(DOCUMENTS):
                    yield (Path(folder) / name).relative_to(self.root).as_posix()


def numbered(name: str) -> Iterator[str]:
    """Yields `soil.csv`, `soil-2.csv`, and so on."""
    yield name
    path = PurePosixPath(name)
    yield from (path.with_stem(f"{path.stem}-{number}").as_posix() for number in count(2))
