"""A file is written whole or not at all."""

import subprocess
import sys

import pytest

from gcmc_teach.runtime.atomic import write_file

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX")


def test_text_is_utf8_and_folders_are_made(tmp_path):
    write_file(path := tmp_path / "a" / "b.txt", "é\n")
    assert path.read_bytes() == b"\xc3\xa9\n"
    with pytest.raises(FileExistsError):
        write_file(path, b"other", overwrite=False)
    assert list(path.parent.iterdir()) == [path]


@posix
@pytest.mark.parametrize("before", [{}, {"file": b"old"}])
def test_a_write_that_runs_out_of_room_changes_nothing(tmp_path, before):
    for name, data in before.items():
        (tmp_path / name).write_bytes(data)
    program = (
        "import resource; from gcmc_teach.runtime.atomic import write_file\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))\n"
        f"write_file({str(tmp_path / 'file')!r}, bytes(1000))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert f"File too large: {str(tmp_path / 'file')!r}" in done.stderr
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


@posix
def test_a_replaced_file_keeps_its_permissions_and_its_links(tmp_path):
    write_file(path := tmp_path / "file", b"old", mode=0o640)
    (link := tmp_path / "link").symlink_to(path)
    write_file(link, b"new")
    assert (link.is_symlink(), path.read_bytes()) == (True, b"new")
    assert path.stat().st_mode & 0o777 == 0o640
