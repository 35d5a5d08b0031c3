"""The setting in which tests and `tests.refresh` run notebooks."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS = ROOT / "notebooks"

# The filters start with the first cell, since the kernel's own code is not ours to judge.
_STARTUP = """
def _strict(_):
    import warnings

    for category in (DeprecationWarning, PendingDeprecationWarning, FutureWarning):
        warnings.simplefilter("error", category)
        warnings.filterwarnings("ignore", category=category, module="ipykernel")


get_ipython().events.register("pre_run_cell", _strict)
del _strict
"""


def kernel_environment(directory):
    """Variables under which a kernel ignores the user's IPython profile and fails on deprecation.

    The profile is written to `directory`. The kernel is this interpreter's.
    """
    startup = Path(directory) / "profile_default" / "startup"
    startup.mkdir(parents=True, exist_ok=True)
    (startup / "strict.py").write_text(_STARTUP, encoding="utf-8")
    return {
        "IPYTHONDIR": str(directory),
        "JUPYTER_PREFER_ENV_PATH": "1",
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")]),
    }


def notebook_paths(names=()):
    """The notebooks named by path or by the start of their stem, such as 03; by default all."""
    paths = [] if names else sorted(NOTEBOOKS.glob("*.ipynb"))
    for name in names:
        found = [Path(name)] if Path(name).is_file() else sorted(NOTEBOOKS.glob("*.ipynb"))
        found = [path for path in found if path == Path(name) or path.name.startswith(name)]
        if not found:
            raise SystemExit(f"no notebook matches {name!r}")
        paths += found
    return paths
