import pytest

from gcmc_teach.errors import InputError
from gcmc_teach.runtime.text import decode

TEXT = "from,to\nGyőr,Pécs\n"


@pytest.mark.parametrize("saved_as", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
@pytest.mark.parametrize("named", [None, "cp1250"])
def test_a_byte_order_mark_decides(saved_as, named):
    assert decode(("\ufeff" + TEXT).encode(saved_as), "a.csv", named) == TEXT


def test_text_that_is_not_utf8_is_asked_about():
    assert decode(TEXT.encode(), "a.csv") == TEXT
    with pytest.raises(InputError, match=r"a\.csv, line 2: .*encoding="):
        decode(TEXT.encode("cp1250"), "a.csv")
    assert decode(TEXT.encode("cp1250"), "a.csv", "cp1250") == TEXT
    with pytest.raises(InputError, match="unknown encoding 'klingon'"):
        decode(b"a,b", "a.csv", "klingon")
