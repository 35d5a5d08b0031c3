"""The fixtures `server`, `chromium` and `lab`."""

from pathlib import Path

import pytest

from tests.browser.lab import Lab
from tests.browser.server import SCREEN, browsing, serving


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture(scope="session")
def chromium():
    with browsing() as browser:
        yield browser


@pytest.fixture
def lab(server, chromium, request):
    """A new tab. Its kernels are shut down afterwards."""
    context = chromium.new_context(viewport=SCREEN, has_touch=True)
    folder = request.config.getoption("--screenshots")
    lab = Lab(context.new_page(), server, Path(folder) if folder else None)
    yield lab
    lab.screenshot(f"{request.node.name}-end")
    lab.page.close()
    lab.end_kernels()
    context.close()
