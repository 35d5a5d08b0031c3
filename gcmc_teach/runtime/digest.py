"""The digest by which the package tells that a text or a file has changed."""

import hashlib


def digest(content: bytes | str, length: int = 64) -> str:
    """The first digits of the content's SHA-256. Users' files hold these, so they never change.

    >>> digest("abc", 8)
    'ba7816bf'
    """
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.sha256(data).hexdigest()[:length]
