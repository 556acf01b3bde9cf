import os

import pytest

from tests.browser.harness import Server, chromium, find_chromium


# Not for the whole session: while Playwright runs, it holds the event loop that nbval and nbclient need.
@pytest.fixture(scope="module")
def browser():
    if not find_chromium():
        reason = "Chromium is not on the PATH. Install it, or set EPIWORKBOOK_CHROMIUM to its path."
        if os.environ.get("EPIWORKBOOK_REQUIRE_BROWSER") == "1":
            pytest.fail(reason)
        pytest.skip(reason)
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """JupyterLab on an empty folder, `server.folder`."""
    with Server(tmp_path_factory.mktemp("lab")) as server:
        yield server
