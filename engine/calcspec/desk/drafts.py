"""This module keeps what has been typed and not yet saved. It is stored in the desk's folder, so it survives a restart.

A draft maps the key of each edit to its `value` and the time `at` which it was made. Two drafts merge key by
key, and the later edit wins. An edit that was saved or discarded stays as `{"at": …}` alone, so that a tab
which still holds it cannot bring it back.
"""

from __future__ import annotations

import json
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from calcspec.desk import Data
from calcspec.desk.folder import Refusal
from calcspec.files.named_paths import lies_within
from calcspec.files.writing import write_atomically

_NOT_EDITS = ("base", "marks", "example")


class Drafts:
    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / ".calcspec-drafts"

    def _file(self, name: str) -> Path:
        path = self.folder / f"{sha256(name.encode()).hexdigest()[:24]}.json"
        if not lies_within(path, self.root):
            raise Refusal(403, "bad_path", name=self.folder.name)
        return path

    def _stored(self, path: Path) -> tuple[str, Data]:
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            if lies_within(path, self.root) and path.is_file():
                stored = json.loads(path.read_bytes())
                return str(stored["path"]), _merged({}, stored["draft"])
        return "", {}

    def merge(self, name: str, incoming: Data) -> Data:
        path = self._file(name)
        _, before = self._stored(path)
        if (draft := _merged(before, incoming)) != before:
            write_atomically(path, json.dumps({"path": name, "draft": draft}).encode("ascii"))
            if not (ignore := self.folder / ".gitignore").exists() and not ignore.is_symlink():
                write_atomically(ignore, b"*\n")
        return draft

    def unsaved(self) -> dict[str, list[str]]:
        """Returns the keys of the unsaved edits of each file that has any, whether or not the file exists."""
        stored = map(self._stored, sorted(self.folder.glob("*.json")))
        edits = {
            name: [key for key, edit in draft.items() if "value" in edit and key not in _NOT_EDITS]
            for name, draft in stored
        }
        return {name: keys for name, keys in edits.items() if keys}


def _merged(own: Data, other: Data) -> Data:
    later = {key: edit for key, edit in other.items() if edit["at"] > own.get(key, {"at": 0})["at"]}
    return own | later
