"""Students' ids and file names as the names of files, on any system."""

import re
import unicodedata

# What some system forbids in a file's name, or takes for a path, a hidden file or a device.
_FORBIDDEN = re.compile(r'[\x00-\x1f\ud800-\udfff<>:"/\\|?*]|^\.|[. ]$')
_DEVICE = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|conin\$|conout\$) *(\.|$)", re.I)


def folded(name: str) -> str:
    """Two ids that would be one folder on Windows or macOS are the same id."""
    return unicodedata.normalize("NFC", name).casefold()


def file_name(name: str) -> str:
    """The name itself wherever every system allows it.

    >>> file_name("s1001"), file_name("con"), file_name("..")
    ('s1001', '_con', '__')
    """
    name = _FORBIDDEN.sub("_", name) or "_"
    while len(name.encode()) > 200:  # The end says what kind of file it is.
        name = name[1:]
    return "_" * bool(_DEVICE.match(name)) + name
