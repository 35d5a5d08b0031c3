"""A real JupyterLab on loopback, with its token, and Chromium to drive it."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from playwright.sync_api import sync_playwright

from tests.browser.lab import Lab
from tests.kernels import NOTEBOOKS

SCREEN = {"width": 1366, "height": 768}
SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},  # keep every cell in the page
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
}


@contextmanager
def serving(home, as_shipped=False):
    """JupyterLab, serving a copy of the notebooks from the empty folder `home`.

    If `as_shipped`, `gcmc-teach lab` starts it, with none of the settings that suit tests.
    """
    root = home / "notebooks"
    program = ["gcmc_teach", "lab", str(root)]
    if not as_shipped:
        program = ["jupyterlab", f"--ServerApp.root_dir={shutil.copytree(NOTEBOOKS, root)}"]
    for plugin, values in {} if as_shipped else SETTINGS.items():
        file = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(values))
    folders = {
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    command = [sys.executable, "-m", *program, "--no-browser", "--ip=127.0.0.1", "--port=0"]
    command += ["--LabApp.extension_manager=readonly"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")
    environment = os.environ | {name: str(home / folder) for name, folder in folders.items()}
    with (home / "log").open("w") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + 120
        while not list((home / "runtime").glob("jpserver-*.html")):  # written after the JSON
            assert process.poll() is None, (home / "log").read_text()
            assert time.monotonic() < deadline, "JupyterLab did not start"
            time.sleep(0.2)
        info = json.loads(next((home / "runtime").glob("jpserver-*.json")).read_text())
        assert info["token"]
        yield SimpleNamespace(
            url=info["url"],
            token=info["token"],
            headers={"Authorization": f"token {info['token']}"},
            root=root,
            runtime=home / "runtime",
        )
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def browsing():
    """Chromium, from PATH."""
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        raise RuntimeError("this needs chromium on PATH (on Debian: apt install chromium)")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@contextmanager
def own_lab(**options):
    """A tab of a JupyterLab of its own, for a program that is not a test."""
    with (
        tempfile.TemporaryDirectory() as home,
        serving(Path(home)) as server,
        browsing() as browser,
    ):
        yield Lab(browser.new_page(viewport=SCREEN, **options), server, None)
