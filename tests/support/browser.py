"""Real Chromium, for the tests of the review page and the desk."""

from contextlib import ExitStack, contextmanager

import pytest

from support.programs import find_program

# Each new window would start the pages of its address bar, which cost a second.
_UNSEEN = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,PreloadTopChromeWebUI,SpareRendererForSitePerProcess"
)
# Chromium reads only the last list of features, so ours must repeat Playwright's.
_UNWANTED = (
    "AimEnabled,AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,"
    "HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,"
    "PaintHolding,PreconnectToSearch,SuppressFullscreenFromUnfocusedView,ThirdPartyStoragePartitioning"
)
# They keep the browser from calling its maker's servers.
_FLAGS = [
    f"--disable-features={_UNSEEN},{_UNWANTED}",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_SHARED = pytest.StashKey()


@contextmanager
def chromium(*flags):
    # The shell is the same engine without the browser's windows, which take longer than many tests.
    program = find_program(
        "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome"
    )
    sync_api = pytest.importorskip("playwright.sync_api")
    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=[*_FLAGS, *flags])
        yield browser
        browser.close()


def shared_chromium(config):
    """One browser serves all the tests of a process, and each test has a context of its own."""
    if _SHARED not in config.stash:
        stack = ExitStack()
        config.add_cleanup(stack.close)
        # A test's page does not live long enough to repay optimised scripts.
        config.stash[_SHARED] = stack.enter_context(chromium("--js-flags=--no-opt --no-maglev"))
    return config.stash[_SHARED]


@contextmanager
def visit(browser, width=1360, height=860):
    """A tab with empty storage. A script's error, a blocked resource or a fetch fails the test."""
    complaints = []

    def on_request(request):
        if not request.is_navigation_request() and not request.url.startswith(("data:", "blob:")):
            complaints.append(f"fetched {request.url}")

    with browser.new_context(viewport={"width": width, "height": height}, offline=True) as context:
        context.on("weberror", lambda problem: complaints.append(str(problem.error)))
        context.on("console", lambda line: line.type in ("error", "warning") and complaints.append(line.text))
        context.on("request", on_request)
        context.on("dialog", lambda dialog: dialog.accept())
        yield context.new_page()
    assert complaints == []
