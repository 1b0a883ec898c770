import pytest

from support.browser import shared_chromium
from support.desk import BEAM, Server


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("around") / "desk"
    folder.mkdir()
    # The worker works in this folder, and must not take this for the library of that name.
    (folder / "yaml.py").write_text("raise SystemExit", encoding="utf-8")
    with Server(folder, "--port", 0) as started:
        started.write("beam.yaml", BEAM)
        yield started


@pytest.fixture
def browser(pytestconfig):
    return shared_chromium(pytestconfig)


@pytest.fixture
def page(browser):
    """A tab on a laptop's screen. A script's error, a blocked resource or a fetch from elsewhere fails the test."""
    complaints = []

    def on_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            complaints.append(f"fetched {request.url}")

    with browser.new_context(viewport={"width": 1366, "height": 768}, locale="en-GB") as context:
        context.set_default_timeout(60_000)
        context.on("weberror", lambda problem: complaints.append(problem.error.stack))
        context.on("console", lambda line: "Security Policy" in line.text and complaints.append(line.text))
        context.on("request", on_request)
        context.on("dialog", lambda dialog: dialog.accept())
        yield context.new_page()
    assert complaints == []
