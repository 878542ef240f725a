import pytest

from exactlp.cli import main


@pytest.fixture
def call(capfd, tmp_path, monkeypatch):
    """Runs the command in this process and in an empty folder; gives its code and both streams."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments):
        try:
            code = main(list(map(str, arguments)))
        except SystemExit as ending:
            code = ending.code
        return code, *capfd.readouterr()

    return call
