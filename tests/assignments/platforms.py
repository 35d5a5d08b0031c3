"""Made-up downloads of Canvas and Moodle."""

import io
import json
import zipfile


def zipped(files):
    """The bytes of a zip, whose files are given as bytes, text or notebooks."""
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, json.dumps(content) if isinstance(content, dict) else content)
    return data.getvalue()


def zip_at(path, files):
    path.write_bytes(zipped(files))
    return path


def unzipped(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}
