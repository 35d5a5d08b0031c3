"""The cells of one sheet of an Excel workbook, as text. openpyxl reads them."""

import io
import re
import warnings
import zipfile
from typing import Any

from gcmc_teach.errors import InputError

#: The most that a file may hold, once it is unpacked.
MAX_BYTES = 50_000_000
#: Of any table. A workbook need not store the blank cells before a far one, but they count.
MAX_CELLS = 6_000_000


class Exact(str):
    """The text of a number that the file stores as one, so that its decimal mark is certain."""


def as_text(value: object) -> str:
    """A stored value as the text of a cell."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    return Exact(int(value) if abs(value) < 2**53 and value == int(value) else value)


def read_sheet(data: bytes, wanted: str | None) -> tuple[str, list[list[str]]]:
    """The name and rows of the `wanted` sheet, or of the only one that holds a table."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
                raise InputError(f"the file holds more than {MAX_BYTES // 10**6} MB, the limit")
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError("not an .xlsx workbook; save the sheet as CSV, or unpack the file")
            stale = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
            sheets = _sheets(data, wanted, stale)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook makes openpyxl raise almost anything
        raise InputError(f"the workbook is damaged ({error}); save the sheet as CSV") from None
    widths = {name: max((sum(map(bool, r)) for r in sheets[name]), default=0) for name in sheets}
    names = [name for name in sheets if widths[name] > 1] or [n for n in sheets if widths[n]]
    if not names:
        raise InputError("the sheet is empty")
    if len(names) > 1:
        listed = " or ".join(f'sheet="{name}"' for name in names)
        raise InputError(f"several sheets hold data; choose one, with {listed}")
    return names[0], sheets[names[0]]


def _sheets(data: bytes, wanted: str | None, stale: bool) -> dict[str, list[list[str]]]:
    """`stale` says that a program wrote the formulas, and left nothing or 0 for their values."""
    from openpyxl import load_workbook

    def cells(book: Any, name: str) -> Any:
        book[name].reset_dimensions()  # some programs state them wrongly
        return book[name].iter_rows()

    values = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    names = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible"]
    if wanted is not None:
        every = [sheet.title for sheet in values.worksheets]
        if not (names := [name for name in every if name.casefold() == str(wanted).casefold()]):
            raise InputError(f"no sheet is named {wanted!r}; choose from {', '.join(every)}")
    sheets: dict[str, list[list[str]]] = {name: [] for name in names}
    count = 0
    for name, rows in sheets.items():
        for row in cells(values, name):
            if (count := count + len(row) + 1) > MAX_CELLS:
                raise InputError(f"the sheets span more than {MAX_CELLS:,} cells, the limit")
            rows.append([_shown(cell) for cell in row])
        if stale and any(text in ("", "0") for texts in rows for text in texts):
            formulas = cells(load_workbook(io.BytesIO(data), read_only=True), name)
            for row, texts in zip(formulas, rows, strict=True):
                for cell, text in zip(row, texts, strict=True):
                    if cell.data_type == "f" and text in ("", "0"):
                        raise InputError(
                            f"the formula in cell {cell.coordinate} of {name!r} has not been "
                            "calculated; recalculate the workbook in a spreadsheet, and save it"
                        )
    return sheets


def _shown(cell: Any) -> str:
    """A cell's value, with the leading zeros that a format such as 000 shows."""
    text = as_text(cell.value)
    if isinstance(text, Exact) and text.isdecimal() and re.fullmatch("00+", cell.number_format):
        return text.zfill(len(cell.number_format))
    return text
