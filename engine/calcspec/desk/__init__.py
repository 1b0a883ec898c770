"""This package is the desk: a local web server that shows a live form, an editor and the report. See docs/desk.md.

The server (`serving`, `app`, `guard`, `folder`, `drafts`, `worker_pool`) computes nothing. It hands each job to a
worker process (`worker`, `jobs`), which is the only part that opens a spec.
"""

from typing import Any

Data = dict[str, Any]
"""This is a JSON object on its way between the page, the server and a worker."""
