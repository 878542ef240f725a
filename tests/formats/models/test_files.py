"""Opening any kind of source, and saving whole or not at all."""

import io
import os
import subprocess
import sys
import zipfile

import pytest

from exactlp import InputError
from exactlp.model.files import read_text, write_whole
from tests.support import ROOT, WRITTEN_BY

posix = pytest.mark.skipif(os.name != "posix", reason="needs devices, links and permissions")


def python(code, **options):
    start = "from exactlp.model.files import *\n"
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([sys.executable, "-c", start + code], timeout=60, check=False, **options)


def test_sources(tmp_path):
    path = tmp_path / "a"
    path.write_bytes("é\r\nb\r".encode())
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for source in (path, str(path), binary, text, io.StringIO("\ufeffé\rb\n")):
            assert read_text(source) == "é\nb\n"
    piped = python("print(ascii(read_text('-')))", input="é".encode("utf-16"))
    assert piped.stdout.strip() == rb"'\xe9'"


def zipped():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("a.lp", "End")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "encoding", "complaint"),
    [
        (zipped(), None, "zip archive"),
        (b"\x1f\x8bnonsense and more", None, "damaged"),
        (b"\xfd7zXZ\0nonsense and more", None, "damaged"),
        (b"a line\nwith a \0 in it", None, "line 2: this is not a text file"),
        ("a\nb".encode("utf-16")[:-1], None, "line 2: the text is not valid utf-16"),
        (b"a", "no-such", "'no-such'"),
        (b"a", "zlib", "'zlib'"),
    ],
    ids=range(7),
)
def test_unreadable_content(data, encoding, complaint):
    with pytest.raises(InputError, match=complaint):
        read_text(io.BytesIO(data), encoding=encoding)


def test_unreadable_paths(tmp_path):
    for source in (tmp_path, tmp_path / "missing", "a\0b", 7):
        with pytest.raises(InputError, match=r"cannot be read|expected a path"):
            read_text(source)


@pytest.mark.parametrize(
    ("ending", "start"), [("", b"text"), (".gz", b"\x1f\x8b"), (".BZ2", b"BZh"), (".xz", b"\xfd7z")]
)
def test_compression_follows_the_name_and_adds_nothing(ending, start, tmp_path):
    first, second = tmp_path / f"first{ending}", tmp_path / f"second{ending}"
    write_whole(first, "text é\n")
    write_whole(second, "text é\n".encode())
    assert first.read_bytes().startswith(start)
    assert first.read_bytes() == second.read_bytes()
    assert ending != ".gz" or first.read_bytes()[4:8] == bytes(4)  # The header's time.
    assert read_text(first) == "text é\n"
    assert sorted(tmp_path.iterdir()) == [first, second]


def test_places_that_cannot_be_written(tmp_path):
    for path, complaint in [
        (tmp_path / "missing" / "a", "its folder does not exist"),
        (tmp_path, "it is a folder"),
        (f"{tmp_path}/new/", "not the name of a file"),
        ("", "not the name of a file"),
    ]:
        with pytest.raises(InputError, match=complaint):
            write_whole(path, "new")
    assert not list(tmp_path.iterdir())


@posix
def test_an_input_is_safe_under_any_name(tmp_path):
    model = tmp_path / "model"
    model.write_text("old")
    (tmp_path / "soft").symlink_to(model)
    os.link(model, tmp_path / "hard")
    for name in ("model", "soft", "hard", f"../{tmp_path.name}/model"):
        with pytest.raises(InputError, match="is an input"):
            write_whole(tmp_path / name, "new", ["missing", model])
    with model.open() as redirected:
        assert (
            b"is an input"
            in python(f"write_whole({str(model)!r}, '', ['-'])", stdin=redirected).stderr
        )
    assert model.read_text() == "old"


@posix
def test_links_and_permissions_stay(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_whole(link, "new")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o640)


@posix
@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_standard_output_is_added_to_in_order(name, tmp_path):
    code = f"print('a'); write_whole({name!r}, 'b\\n'); print('c')"
    assert python(code).stdout == b"a\nb\nc\n"
    log = tmp_path / "log"
    log.write_text("old\n")
    with log.open("a") as appended:
        python(code, stdout=appended)
    assert log.read_text() == "old\na\nb\nc\n"


@posix
def test_a_device_is_not_replaced():
    write_whole(os.devnull, "text")
    assert not os.path.isfile(os.devnull)


@posix
def test_a_disk_that_fills_leaves_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    code = "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (9, 9)); write_whole('out', 'x' * 99)"
    assert b"InputError: out: cannot be written" in python(code, cwd=tmp_path).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_reading_benchmark_runs():
    command = [sys.executable, ROOT / "benchmarks" / "reading.py", WRITTEN_BY / "highs.mps"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "| highs |" in done.stdout
