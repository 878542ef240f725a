"""From a document to a proof's arguments: numbers, names, and what a rejection says."""

import ast
import sys
from pathlib import Path

import pytest
from gmpy2 import mpz

from exactlp import checker
from tests.certificate.samples import GONE, frozen, reason


@pytest.mark.parametrize(
    "text",
    ["", "+3", " 3", "3 ", "3\n", "3.0", "3e0", "0x3", "0_3", "٣", "6/2/1", "-6/-2", "3/", "--3"],
)
def test_a_number_is_digits_or_a_ratio_of_digits(text):
    document = frozen("optimal-max", {"problem.columns.0.cost": text})
    assert reason(document) == f"column 'x', 'cost': {text!r} is not a string such as " + (
        '"-7" or "22/7"'
    )


@pytest.mark.parametrize("text", ["-1", "\u22121", "-01", "-10/10", "-3/003"])
def test_a_number_has_many_spellings(text):
    assert reason(frozen("optimal-no-rows", {"problem.columns.1.cost": text})) is None


@pytest.mark.parametrize("length", [1, 600, 601, 641, 1201, 4301, 20_001])
def test_long_integers_are_read_exactly_under_the_strictest_setting(length):
    digits = str(mpz(3) ** (3 * length))[:length]
    setting = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        assert checker.long_integer(digits) == mpz(digits)
        assert sys.get_int_max_str_digits() == 640
    finally:
        sys.set_int_max_str_digits(setting)


def test_the_limit_on_a_number_counts_its_characters():
    document = frozen("optimal-max")
    assert reason(document, max_digits=4) is None
    assert reason(document, max_digits=3) == (
        "the certificate, 'objective': '38/5' is past the limit of 3 characters (--max-digits)"
    )


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", GONE, "the format is null, not 'exactlp-certificate'"),
        ("version", True, "the version is unknown: this checker reads versions 1 and 2"),
        ("version", 0, "the version is unknown: this checker reads versions 1 and 2"),
        ("claim", ["optimal"], "the claim must be a string, not an array"),
        ("crossed", {"row": "wood"}, "the certificate has the unexpected key 'crossed'"),
        ("problem", "p", "the problem must be an object, not 'p'"),
        ("problem.name", 1, "the problem's name must be a string, not a bare number"),
        ("problem.constant", "1/00", "the problem, 'constant': '1/00' has a zero denominator"),
        ("problem.rows", {}, "the rows must be an array, not an object"),
        ("problem.rows.1.name", False, "the name of row number 2 must be a string, not a boolean"),
        ("problem.rows.1.lower", "1/0", "row 'time', 'lower': '1/0' has a zero denominator"),
        ("dual", None, "dual must be an object, not null"),
        ("dual.values", GONE, "dual lacks the key 'values'"),
        ("dual.scale", "1", "dual has the unexpected key 'scale'"),
        ("dual.denominator", "1/0", "dual, 'denominator': '1/0' has a zero denominator"),
    ],
)
def test_a_rejection_names_the_culprit(path, value, message):
    assert reason(frozen("optimal-max", {path: value})) == message


def test_a_certificate_is_an_object():
    assert reason([]) == "a certificate must be an object, not an array"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"crossed": {}}, "crossed lacks the key 'column'"),
        ({"crossed": {"column": "r"}}, "crossed: there is no column 'r'"),
        ({"crossed": {"row": 0}}, "crossed must be a string, not a bare number"),
        ({"farkas": {"values": {}}}, "the certificate has the unexpected key 'farkas'"),
        ({"problem.rows.0.lower": None}, "the sides of row 'r' do not cross"),
        ({"problem.rows.0.lower": "0"}, "the sides of row 'r' do not cross"),
    ],
)
def test_crossed_names_one_item_whose_sides_cross(changes, message):
    assert reason(frozen("infeasible-crossed-row", changes)) == message


def test_names_in_a_rejection_are_short_and_inert():
    def about(name):
        return reason(frozen("optimal-max", {"primal.values": {name: "1"}}))

    assert about("\x1b[2J\x9b\u202e\n").endswith(r"no column '\x1b[2J\x9b\u202e\n'")
    assert about("n" * 60).endswith(f"no column '{'n' * 60}'")
    assert about("m" + "n" * 60).endswith(f"no column 'm{'n' * 59}...'")


def test_the_checker_has_no_assert_float_division_or_foreign_import():
    for node in ast.walk(ast.parse(Path(checker.__file__).read_text())):
        assert not isinstance(node, (ast.Assert, ast.Div))
        assert not isinstance(getattr(node, "value", None), float)
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            modules = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
            assert {module.split(".")[0] for module in modules} <= sys.stdlib_module_names
