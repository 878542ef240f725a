"""What `solve` and `convert` print and store."""

import gzip
import os
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

import exactlp
from exactlp.cli import exits
from exactlp.cli.main import COMMANDS
from exactlp.solver import METHODS
from tests.cli.support import INFEASIBLE, MODELS, OPTIMAL, UNBOUNDED, records, statuses
from tests.support import WRITTEN_BY, run

BEST = "20370/29"


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def test_people_see_the_status_both_forms_of_the_objective_and_the_check(call):
    code, printed, complaints = call("solve", OPTIMAL, "--values")
    lines = [" ".join(line.split()) for line in printed.splitlines()]
    assert (code, complaints) == (0, "")
    assert lines[1:3] == ["Status: optimal", f"Objective: 702.413793103448 (exactly {BEST})"]
    assert lines[3].startswith("Checked:")
    assert {"rolls 0 0", "orders 0 0"} <= set(lines)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("model", "vectors"),
    [(OPTIMAL, {"primal", "dual"}), (INFEASIBLE, {"farkas"}), (UNBOUNDED, {"primal", "ray"})],
)
def test_json_and_certificate_for_each_outcome(call, model, vectors, method):
    options = ["--method", method, "--json", "--values", "--certificate", "proof.json.gz"]
    code, printed, _ = call("solve", model, *options)
    (record,) = records(printed)
    assert (code, record["model"], record["status"]) == (0, str(model), model.stem)
    assert record["objective"] == (BEST if model == OPTIMAL else None)
    assert record["objective_approx"] == (float(Fraction(BEST)) if model == OPTIMAL else None)
    assert {"method", "pivots", "seconds"} <= set(record)
    assert set(record) & {"primal", "dual", "farkas", "ray"} == vectors
    assert exactlp.check("proof.json.gz", exactlp.read(model)).claim == model.stem
    document = exactlp.Certificate.load("proof.json.gz").to_dict()
    exactlp.check(document | {key: {"values": record[key]} for key in vectors})


def test_crossed_bounds_are_named(call, tmp_path):
    model = written(tmp_path / "m.lp", "min\n x\nst\nbounds\n 3 <= x <= 2\nend\n")
    assert records(call("solve", model, "--json")[1])[0]["crossed"] == {"column": "x"}
    assert "column x is above" in call("solve", model)[1]


def test_an_objective_beyond_doubles(call, tmp_path):
    model = written(tmp_path / "m.lp", "max\n 1e5000 x\nst\n c: 3 x <= 1\nend\n")
    (record,) = records(call("solve", model, "--json")[1])
    assert record["objective"] == f"1{'0' * 5000}/3"
    assert record["objective_approx"] is None
    assert record["objective_decimal"] == "3.3333333333333333e+4999"
    assert "(5001 digits)/3" in call("solve", model)[1]


@pytest.mark.parametrize(
    ("switch", "objective"),
    [
        ([], "-7"),
        (["--minimize"], "-7"),
        (["--maximize"], None),
        (["--objective-rhs", "as-is"], "3"),
        (["--huge", "finite", "--maximize"], str(10**30 - 5)),
    ],
)
def test_reader_switches(call, tmp_path, switch, objective):
    text = (
        "NAME\nROWS\n N c\nCOLUMNS\n x c 1\nRHS\n b c 5\nBOUNDS\n LO b x -2\n UP b x 1e30\nENDATA\n"
    )
    printed = call("solve", written(tmp_path / "m.mps", text), "--json", *switch)[1]
    assert records(printed)[0]["objective"] == objective


def test_relax_gives_the_lp_relaxation(call, tmp_path):
    model = written(tmp_path / "m.lp", "max\n x\nst\n c: 2 x <= 1\ngeneral\n x\nend\n")
    assert records(call("solve", model, "--relax", "--json")[1])[0]["objective"] == "1/2"


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "usage"),
        (["slove"], "is not a command"),
        ([OPTIMAL], "run: exactlp solve"),
        (["solve"], "MODEL"),
        (["solve", "absent.lp"], "absent.lp: cannot be read"),
        (["solve", OPTIMAL, "--time-limit", "nan"], "not a number of seconds"),
        (["solve", OPTIMAL, "--jobs", "0"], "above 0"),
        (["solve", OPTIMAL, "--alpha", "many"], "alpha"),
        (["solve", OPTIMAL, "--maximize", "--minimize"], "not allowed with"),
        (["solve", OPTIMAL, "--max-bytes", "10"], "limit"),
        (["solve", OPTIMAL, "--input-format", "mps"], "line 1"),
        (["solve", OPTIMAL, "--skip-proven"], "needs --certificate"),
        (["solve", "-", "-"], "only once"),
        (["solve", "absent.lp", "--certificate", "nowhere/c.json"], "folder does not exist"),
        (["solve", OPTIMAL, "--certificate", "c", "--solution", "./c"], "another output"),
        (["solve", OPTIMAL, INFEASIBLE, "--certificate", OPTIMAL], "a folder is needed"),
        (["solve", "--certificate", "first.mps", OPTIMAL], "another format's"),
        (["convert", OPTIMAL, "out.txt"], "must end in"),
        (["convert", OPTIMAL, "out.vipr"], "made from a certificate"),
    ],
)
def test_mistakes_get_a_cause_and_code_2(call, arguments, complaint):
    code, printed, complaints = call(*arguments)
    assert (code, printed) == (2, "")
    assert complaint in complaints
    assert os.listdir() == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help_and_json(call, name):
    code, printed, _ = call(name, "--help")
    assert (code, "--json" in printed, printed.isascii()) == (0, True, True)


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
def test_no_input_is_written_over(call, link):
    shutil.copy(OPTIMAL, "m.lp")
    target = "./m.lp"
    if link:
        link("m.lp", target := "other.lp")
    for arguments in (
        ["solve", "m.lp", "--certificate", target],
        ["solve", "m.lp", "--solution", target],
        ["solve", OPTIMAL, "--basis", "m.lp", "--solution", target],
        ["convert", "m.lp", target],
    ):
        code, _, complaints = call(*arguments)
        assert (code, "it is an input" in complaints) == (2, True)
    assert exactlp.read("m.lp") == exactlp.read(OPTIMAL)


def test_pipes_carry_a_model_in_and_a_certificate_out():
    packed = gzip.compress(OPTIMAL.read_bytes())
    solved = run("solve", "-", "--certificate", "-", input=packed, text=False)
    assert b"optimal" in solved.stderr
    assert run("check", "-", "--model", OPTIMAL, input=solved.stdout, text=False).returncode == 0


def test_an_optimal_basis_needs_no_pivot_and_the_solution_verifies(call):
    model = WRITTEN_BY / "highs.mps"
    options = ["--basis", WRITTEN_BY / "highs.bas", "--solution", "m.sol", "--json"]
    assert records(call("solve", model, *options)[1])[0]["pivots"] == 0
    assert records(call("verify", model, "m.sol", "--json")[1])[0]["verdict"] == "exact"


@pytest.mark.parametrize("encoding", ["utf-8", "ascii", "cp437"])
def test_names_cannot_upset_a_terminal(tmp_path, encoding):
    model = tmp_path / "m\x1b[2J\n.mps" if os.name == "posix" else tmp_path / "m.mps"
    names = {"\x1b]0;title\x07": 1, "пшеница\u202e": 2, "\x9b31m": 3}
    exactlp.write(exactlp.Problem.build(minimize=names), model)
    environment = {**os.environ, "PYTHONIOENCODING": encoding}
    done = run("solve", model, "\x1b[31m.lp", "--values", env=environment, encoding=encoding)
    assert done.returncode == 2
    assert (done.stdout + done.stderr).replace("\n", "").isprintable()
    assert "\\x1b]0;title\\x07" in done.stdout
    assert ("пшеница" if encoding == "utf-8" else "\\u043f") in done.stdout


def test_a_small_model_loads_nothing_heavy():
    code = "import sys; from exactlp.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", code, "solve", OPTIMAL], text=True)
    heavy = {"numpy", "highspy", "scipy", "sympy", "flint", "distributed", "subprocess"}
    assert "exactlp.solver" in printed
    assert heavy.isdisjoint(printed.splitlines()[-1].split())


def test_gmpy2_learns_its_version_without_the_metadata_library():
    code = """import sys; from exactlp.cli.startup import hasten; hasten("solve")
import gmpy2; print("email" in sys.modules, gmpy2.__version__)
import importlib.metadata; print(importlib.metadata.distribution("gmpy2").version)"""
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    is_loaded, learned, true = printed.split()
    assert (is_loaded, learned) == ("False", true)


@pytest.mark.parametrize("jobs", [[], ["--jobs", "2"]])
def test_a_bad_file_costs_only_its_own_line(call, tmp_path, jobs):
    models = [OPTIMAL, written(tmp_path / "bad.lp", "max\n x +\n"), "absent.lp", UNBOUNDED]
    code, printed, complaints = call("solve", *models, "--json", "--certificate", "proofs", *jobs)
    assert statuses(printed) == {
        "optimal.lp": "optimal",
        "bad.lp": "error",
        "absent.lp": "error",
        "unbounded.lp": "unbounded",
    }
    assert jobs or [record["model"] for record in records(printed)] == list(map(str, models))
    assert (code, len(complaints.splitlines())) == (2, 2)
    assert sorted(os.listdir("proofs")) == ["optimal.json", "unbounded.json"]


def test_the_code_of_a_batch_is_its_worst():
    assert [exits.worst(codes) for codes in ([], [0, 3], [3, 1, 0], [1, 2, 3])] == [0, 3, 1, 2]


def test_namesakes_keep_their_own_certificates_in_any_order(call):
    models = ["a/m.lp", "b/M.lp"]
    for source, model in zip([OPTIMAL, INFEASIBLE], models):
        os.mkdir(os.path.dirname(model))
        shutil.copy(source, model)
    call("solve", *models, "--certificate", "proofs")
    claims = sorted(exactlp.check(entry.path).claim for entry in os.scandir("proofs"))
    assert claims == ["infeasible", "optimal"]
    printed = call("solve", *models[::-1], "--certificate", "proofs", "--skip-proven", "--json")[1]
    assert [record["method"] for record in records(printed)] == ["stored", "stored"]


def test_a_rerun_skips_only_what_is_still_proven(call, tmp_path):
    models = [shutil.copy(OPTIMAL, f"{name}.lp") for name in ("kept", "edited", "forged", "lost")]
    arguments = ["solve", *models, "--certificate", "proofs", "--json", "--values"]
    first = records(call(*arguments)[1])[0]
    shutil.copy(INFEASIBLE, "edited.lp")
    forged = tmp_path / "proofs" / "forged.json"
    forged.write_text(forged.read_text().replace(BEST, "700"))
    os.remove("proofs/lost.json")
    code, printed, complaints = call(*arguments, "--skip-proven")
    kept, *others = records(printed)
    assert (code, complaints.count("solving again")) == (0, 2)
    assert (kept["method"], kept["objective"], kept["primal"]) == ("stored", BEST, first["primal"])
    assert [record["objective"] for record in others] == [None, BEST, BEST]
    assert all(record["method"] != "stored" for record in others)
    for model in models:
        exactlp.check(f"proofs/{model.removesuffix('.lp')}.json", exactlp.read(model))


@pytest.mark.parametrize(
    "model", sorted([*MODELS.glob("*.lp"), *MODELS.glob("*.mps")]), ids=lambda model: model.name
)
def test_convert_loses_nothing(call, model):
    assert call("convert", model, "a.MPS.gz") == (0, "", "")
    assert records(call("convert", "a.MPS.gz", "b.lp", "--json")[1])[0]["format"] == "lp"
    assert exactlp.read("b.lp") == exactlp.read(model)


def test_convert_exports_only_a_valid_certificate(call, tmp_path):
    call("solve", OPTIMAL, "--certificate", "proof.json")
    assert call("convert", "proof.json", "proof.vipr")[0] == 0
    assert f"RTP range {BEST} {BEST}" in (tmp_path / "proof.vipr").read_text()
    written(tmp_path / "forged.json", (tmp_path / "proof.json").read_text().replace(BEST, "700"))
    assert call("convert", "forged.json", "forged.vipr")[0] == 1
    assert not os.path.exists("forged.vipr")
