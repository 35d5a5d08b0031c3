"""The one function through which the package writes a file: whole, or not at all."""

import errno
import os
import shutil
import uuid
from pathlib import Path


def write_file(
    path: str | os.PathLike[str], content: bytes | str, *, overwrite: bool = True, mode: int = 0o666
) -> None:
    """Write the file and any folder that it needs, or raise `OSError` and leave it as it was.

    Text is written as UTF-8, with its line ends as they are. `mode` is for a new file: one that is
    replaced keeps its permissions, and a link keeps pointing at it.
    """
    data = content.encode(errors="replace") if isinstance(content, str) else content
    file = Path(path)
    if not overwrite and os.path.lexists(file):
        raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), os.fspath(path))
    if file.exists() and not file.is_file():  # A pipe or a device is not to be replaced.
        file.write_bytes(data)
        return
    file = Path(os.path.realpath(file))
    file.parent.mkdir(parents=True, exist_ok=True)
    # The draft lies beside the file, since only a move within one disk is atomic.
    draft, replaces = file.with_name(f".{uuid.uuid4().hex}.tmp"), file.exists()
    try:
        draft.touch(mode=0o600 if replaces else mode, exist_ok=False)
        with draft.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())  # Some disks say only now that they are full.
        if replaces:
            shutil.copymode(file, draft)
        draft.replace(file)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
