"""The built site on loopback, and a tab of Chromium. `make test-site` builds it first."""

from pathlib import Path

import pytest

from tests.browser.lab import PATIENCE
from tests.browser.server import SCREEN, browsing
from tests.site.visiting import serving_site


@pytest.fixture(scope="session")
def address():
    with serving_site() as address:
        yield address


@pytest.fixture(scope="session")
def chromium():
    with browsing() as browser:
        yield browser


@pytest.fixture
def page(chromium, address, request):
    """A tab that fails its test on any exception, missing file or outside request."""
    context = chromium.new_context(viewport=SCREEN, base_url=address, has_touch=True)
    page, faults, own = context.new_page(), [], (address, "data:", "file:")
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
    page.on(
        "response", lambda got: got.status < 400 or "favicon" in got.url or faults.append(got.url)
    )
    yield page
    if folder := request.config.getoption("--screenshots"):
        page.screenshot(path=Path(folder) / f"{request.node.name}.png")
    context.close()
    assert faults == []
