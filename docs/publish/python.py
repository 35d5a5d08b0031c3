"""Gathers the Python that runs in the page: Pyodide, HiGHS, three wheels and the package.

`stand_ins/` holds the modules that take the place of those that a browser cannot have.
"""

import hashlib
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from docs.publish import MODULES, ROOT

Files = dict[str, bytes]

HERE = Path(__file__).parent
STAND_INS = HERE / "stand_ins"
_PYODIDE, _HIGHS = MODULES / "pyodide", MODULES / "highs"
_UNUSED = re.compile(
    r"(^|/)(tests|f2py|solverdir|include|_examples|__pycache__)/|_tests\.|\.(pyi|pxd|a|js|css)$"
    r"|^gcmc_teach/(assignments|cli|work)/|^gcmc_teach/lessons/\w+/credit"
)


def _unzipped(path: Path) -> Files:
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _zip(files: Files, path: Path, method: int = 0) -> None:
    with ZipFile(path, "w") as archive:
        for name in sorted(files):
            if not _UNUSED.search(name):
                archive.writestr(ZipInfo(name), files[name], method)


def _files(root: Path, pattern: str) -> Files:
    paths = filter(Path.is_file, root.glob(pattern))
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}


def _compile(zips: dict[str, Files], folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for name, files in zips.items():
            _zip(files, Path(scratch, name))
        subprocess.run(["node", HERE / "compile.mjs", scratch], check=True)
        folder.mkdir(parents=True, exist_ok=True)
        for name in zips:
            _zip(_unzipped(Path(scratch, name)), folder / name, ZIP_DEFLATED)


def _libraries() -> dict[str, Files]:
    """numpy is apart, since its compiled modules cannot be imported from a zip."""
    about = json.loads((_PYODIDE / "pyodide-lock.json").read_bytes())["info"]
    target = ["--platform", f"pyemscripten_{about['abi_version']}_wasm32"]
    target += ["--python-version", about["python"], "--only-binary", ":all:", "--no-deps"]
    library = _unzipped(_PYODIDE / "python_stdlib.zip") | _files(STAND_INS, "concurrent/**/*.py")
    zips = {"library.zip": library, "numpy.zip": {}}
    with tempfile.TemporaryDirectory() as scratch:
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"]
        subprocess.run([*pip, *target, "-d", scratch, "-r", HERE / "wheels.txt"], check=True)
        for wheel in Path(scratch).iterdir():
            zips["numpy.zip" if wheel.match("numpy-*") else "library.zip"] |= _unzipped(wheel)
    return zips


def _course() -> Files:
    files = _files(ROOT, "gcmc_teach/**/*") | _files(ROOT, "docs/publish/page/*.py")
    return files | _files(STAND_INS, "**/*.py")


def write_python(folder: Path, kept: Path) -> None:
    """Fill `folder`. The libraries are `kept` for the next build, while their pins stay."""
    recipe = [HERE / "wheels.txt", HERE / "compile.mjs", Path(__file__), _PYODIDE / "package.json"]
    recipe += STAND_INS.glob("concurrent/**/*.py")
    libraries = kept / hashlib.sha256(b"".join(map(Path.read_bytes, recipe))).hexdigest()[:16]
    if not (libraries / "numpy.zip").exists():
        shutil.rmtree(kept, ignore_errors=True)
        _compile(_libraries(), libraries)
    shutil.copytree(libraries, folder, dirs_exist_ok=True)
    _compile({"course.zip": _course()}, folder)
    for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json"):
        shutil.copy(_PYODIDE / name, folder)
    for name in ("highs.mjs", "highs.wasm"):
        shutil.copy(_HIGHS / "build" / name, folder)
    shutil.copy(_HIGHS / "LICENSE", folder / "highs-licence.txt")
    large = [*folder.glob("*.zip"), *folder.glob("*.wasm")]
    sizes = {file.name: file.stat().st_size for file in large}
    (folder / "sizes.json").write_text(json.dumps(sizes), "utf-8")
