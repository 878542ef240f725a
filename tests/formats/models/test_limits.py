"""Each limit refuses clearly, within 1 GiB, and can be raised."""

import bz2
import gzip
import io
import lzma
import subprocess
import sys

import pytest

import exactlp
from exactlp import InputError, LimitReached, Limits
from exactlp.formats.models.files import from_text, to_text
from exactlp.model.control import Control


def lp(numbers):
    return "min\n" + "".join(f" + {n} x{j}\n" for j, n in enumerate(numbers)) + "end\n"


def mps(numbers):
    entries = "".join(f" x{j} c {n}\n" for j, n in enumerate(numbers))
    return f"ROWS\n N c\nCOLUMNS\n{entries}ENDATA\n"


each_format = pytest.mark.parametrize("model", [lp, mps])


@each_format
@pytest.mark.parametrize(
    ("number", "name", "enough"),
    [("1e10001", "max_exponent", 10_001), ("7" * 1_000_001, "max_digits", 1_000_001)],
    ids=["exponent", "digits"],
)
def test_one_number(model, number, name, enough):
    with pytest.raises(InputError, match=rf"line \d: .*--{name.replace('_', '-')}"):
        from_text(model([number]))
    assert from_text(model([number]), limits=Limits(**{name: enough})).costs[0] > 10**10_000


@each_format
def test_limits_can_be_lowered(model):
    with pytest.raises(InputError, match="--max-digits"):
        from_text(model(["1234"]), limits=Limits(max_digits=3))
    data = model([1]).encode()
    for source in (data, gzip.compress(data + b"\n" * 99)):
        with pytest.raises(InputError, match="--max-bytes"):
            exactlp.read(io.BytesIO(source), limits=Limits(max_bytes=len(source) - 1))
    assert exactlp.read(io.BytesIO(data), limits=Limits(max_bytes=len(data))).costs == (1,)


def endless(pack):
    return pack(b"* more\n" * 600_000) * 1000


@pytest.mark.skipif(sys.platform != "linux", reason="needs a ceiling on memory")
@pytest.mark.parametrize(
    ("make", "flag"),
    [
        (lambda: endless(gzip.compress), "--max-bytes"),
        (lambda: endless(bz2.compress), "--max-bytes"),
        (lambda: endless(lambda data: lzma.compress(data, preset=0)), "--max-bytes"),
        (lambda: lp(["1e999999999"]).encode(), "--max-exponent"),
        (lambda: mps(["1e-999999999"]).encode(), "--max-exponent"),
        (lambda: mps(f"{k}e9999" for k in range(400_000)).encode(), "--max-bytes"),
        (lambda: lp(["1e-9999"] * 400_000).encode(), "--max-bytes"),
    ],
    ids=["gz", "bz2", "xz", "huge", "tiny", "many different", "many alike"],
)
def test_refusal_within_one_gibibyte(make, flag):
    code = (
        "import resource, exactlp; resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))\n"
        "try: exactlp.read('-')\n"
        "except exactlp.InputError as error: print(error)"
    )
    ended = subprocess.run(
        [sys.executable, "-c", code], input=make(), capture_output=True, timeout=120, check=True
    )
    assert f"raise it with {flag}".encode() in ended.stdout


@each_format
def test_a_time_limit_stops_reading_and_writing(model):
    with pytest.raises(LimitReached):
        from_text(model([1]), control=Control(0))
    with pytest.raises(LimitReached):
        to_text(from_text(model([1])), model.__name__, control=Control(0))


def test_a_limit_is_a_whole_number():
    with pytest.raises(InputError, match="max_bytes must be"):
        Limits(max_bytes=-1)
