// `node compile.mjs FOLDER` compiles each zip there for the page's Python, in that same Python.
// A page would otherwise spend most of its start on compiling.

import { loadPyodide } from "pyodide";

const python = await loadPyodide();
python.mountNodeFS("/zips", process.argv[2]);
python.runPython(`
import importlib.util, marshal, pathlib, warnings, zipfile

warnings.simplefilter("ignore")
for path in pathlib.Path("/zips").glob("*.zip"):
    with zipfile.ZipFile(path) as sources:
        files = {name: sources.read(name) for name in sources.namelist()}
    with zipfile.ZipFile(path, "w") as compiled:
        for name, content in files.items():
            # The bank of exercises looks for ids in the text of their files.
            if name.endswith(".py") and not name.endswith("/exercises.py"):
                code = marshal.dumps(compile(content, name, "exec"))
                name, content = name + "c", importlib.util.MAGIC_NUMBER + bytes(12) + code
            compiled.writestr(name, content)
`);
