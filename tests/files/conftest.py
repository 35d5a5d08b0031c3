import pytest


@pytest.fixture
def file(tmp_path):
    """Write text or bytes to a new file, exactly as given, and return its path."""

    def write(content, name="data.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
