"""What has changed from one scene to the next, so that a gesture's answer is small.

`js/patch.js` makes the new scene from it.
"""

from typing import Any

Data = dict[str, Any]


def patch(old: Data, new: Data) -> Data:
    """`new`, in which a mark that was on the same sheet of `old` refers to that one."""
    before = iter([sheet for band in old["bands"] for column in band for sheet in column])

    def shortened(sheet: Data) -> Data:
        return sheet | {"marks": _entries(next(before, {"marks": []})["marks"], sheet["marks"])}

    bands = [[list(map(shortened, column)) for column in band] for band in new["bands"]]
    return new | {"bands": bands}


def _names(marks: list[Data]) -> list[str | int]:
    unnamed = iter(range(len(marks)))
    return [mark.get("key") or next(unnamed) for mark in marks]


def _entries(old: list[Data], new: list[Data]) -> list[Any]:
    """For each mark: itself, or the stride to its old self, or that with the fields that differ.

    >>> a, b = {"key": "a", "at": [0]}, {"key": "b", "at": [0]}
    >>> _entries([a, b], [a, b | {"at": [5]}, {"key": "c"}])
    [1, [1, {'at': [5]}], {'key': 'c'}]
    """
    places = {name: place for place, name in enumerate(_names(old))}
    entries: list[Any] = []
    last = -1
    for name, mark in zip(_names(new), new, strict=True):
        place = places.get(name)
        if place is None or not old[place].keys() <= mark.keys():
            entries.append(mark)
            continue
        was, stride, last = old[place], place - last, place
        if was == mark:
            entries.append(stride)
        else:
            entries.append([stride, {k: v for k, v in mark.items() if was.get(k) != v}])
    return entries
