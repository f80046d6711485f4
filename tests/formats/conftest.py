import pytest

from mwmcli.errors import InputError
from mwmcli.formats import ReadOptions, read


@pytest.fixture(scope="session")
def load(tmp_path_factory):
    """Read text or bytes from a file whose name gives no hint."""
    path = tmp_path_factory.mktemp("formats") / "graph"

    def load(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, ReadOptions(**options))

    return load


@pytest.fixture(scope="session")
def refusal(load):
    """The message that refuses a file, which must be one line that names it."""

    def refusal(content, **options):
        with pytest.raises(InputError, match=r"\A.*graph: [^\n\r]+\Z") as error:
            load(content, **options)
        return str(error.value)

    return refusal
