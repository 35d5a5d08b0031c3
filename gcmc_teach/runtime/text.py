"""The one place where a user's bytes become text."""

import json

from gcmc_teach.errors import InputError


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of the file `name`: by its byte-order mark, or else in `encoding` or UTF-8."""
    marked = json.detect_encoding(data)
    chosen = (encoding or marked) if marked == "utf-8" else marked
    try:
        return data.decode(chosen)
    except LookupError:
        raise InputError(f"{name}: unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = len((data[: error.start] + b".").splitlines())
        raise InputError(
            f"{name}, line {line}: the text is not {chosen.upper()}. Save it as UTF-8, or name its "
            'encoding, as in encoding="cp1252" (Western European) or encoding="cp1250" (Central)'
        ) from None
