"""Attacks on branch-and-cut proofs: no edit of the steps makes a false claim pass."""

import copy
import itertools
from fractions import Fraction
from random import Random

import pytest

import exactlp
from exactlp import Certificate
from exactlp.certificate.document import proof_for
from exactlp.certificate.proofs import Proposal
from exactlp.result import certify
from tests.certificate.samples import FOLDER, VALID, frozen, reason
from tests.integer.models import enumerated, knapsacks, lot_sizing, random_program


def with_steps(*steps, sample="optimal-by-split", changes=None):
    return reason(frozen(sample, {"proof": [step.split("|") for step in steps], **(changes or {})}))


def edited(steps, random):
    steps = copy.deepcopy(steps)
    for _ in range(random.randint(0, 2)):
        k, part = random.randrange(len(steps)), random.choice([1, 2])
        words = steps[k][part].split()
        if words and random.random() < 0.7:
            place = random.randrange(len(words))
            key, colon, value = words[place].rpartition(":")
            value = Fraction(value)
            value = random.choice([-value, value + 1, value - 1, value / 2, 2 * value, 0])
            words[place] = f"{key}{colon}{value}"
            steps[k][part] = " ".join(words)
        else:
            steps[k : k + 1] = random.choices(steps, k=random.choice([1, 2]))
    return steps


@pytest.mark.parametrize("seed", range(40))
def test_an_accepted_claim_agrees_with_enumeration(seed):
    """A true proof is offered for models nearby, where its claim is often false."""
    random = Random(seed)
    programs = (random_program(100 * seed + k) for k in itertools.count())
    result = next(r for r in map(exactlp.solve, programs) if r.status != "unbounded")
    true = result.certificate.to_dict()
    assert reason(true) is None
    for _ in range(150):
        document = {**copy.deepcopy(true), "proof": edited(true["proof"], random)}
        item = random.choice(document["problem"]["rows"] + document["problem"]["columns"])
        side, way = random.choice([("lower", -1), ("upper", 1)])
        if item[side] is not None:
            item[side] = str(Fraction(item[side]) + way * Fraction(random.randint(1, 6), 2))
        if reason(document) is None and random.random() < 0.2:
            truth = enumerated(Certificate.from_dict(document).problem)
            assert truth == (result.status, getattr(result, "objective", None))


CLOSES = "close|1:-2|3", "close|0:-2|1"


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ((), "the proof ends with a subtree missing"),
        (("follow||1",), "the proof has a step of no known form"),
        (("close|0:1",), "the proof has a step of no known form"),
        (("split|0:1 |1", *CLOSES), "the proof: '0:1 ' is not a string such as"),
        (("split|-1:1|1", *CLOSES), "the proof: '-1:1' is not a string such as"),
        (("split|0:1.0|1", *CLOSES), "the proof, '1.0': '1.0' is not a string such as"),
        (("split|0:1 00:1|1", *CLOSES), "the proof: '0:1 00:1' has a column or row twice"),
        (("split|0:1|x", *CLOSES), "a step, 'split': 'x' is not a string such as"),
        (("split|2:1|1", *CLOSES), "step 1 of the proof: a split is on a column that is not"),
        (("lemma|2:1|0", "close||1"), "step 1 of the proof: a lemma names a column that does"),
        (("close|3:0|1",), "step 1 of the proof: row number 3 does not exist here"),
        (("close|0:1|1",), "step 1 of the proof: row number 0 does not exist here, or has no"),
        (("close||0",), "step 1 of the proof: the multipliers do not close the subtree"),
        (("tighten||0:5",), "step 1 of the proof: the multipliers give column number 0 no bound"),
        (("tighten|0:-1|0:3/2",), "step 1 of the proof: the multipliers give column number 0 a"),
        (("tighten|1:-2 2:-3|0:3",), "step 1 of the proof: the multipliers give column number 0 a"),
        (("tighten|0:-1|1:399/100",), "step 1 of the proof: the multipliers give column number 1"),
    ],
)
def test_a_faulty_step_is_named(steps, message):
    assert with_steps(*steps).startswith(message)


@pytest.mark.parametrize(
    "steps",
    [
        ("tighten|0:-1|0:2 1:4", "split|0:1|1", *CLOSES),
        ("tighten|0:-1/3|0:5/2", "split|0:1|1", *CLOSES),
        ("split|0:1|1", "split|0:1|5", CLOSES[0], "close||0", CLOSES[1]),
        ("split|0:1|1", CLOSES[0], "split|0:1|0", "close||0", CLOSES[1]),
        ("split|0:2|3", "tighten|3:-1|0:1", CLOSES[0], "close|0:-4 3:1|2"),
        ("split|0:1|1", "lemma|1:1|0", "close||1", *CLOSES),
        ("split|0:1|1", "lemma||0", "close||1", "close|1:-2/3|1", "close|0:-2|1"),
        ("split|0:1|1", f"close|1:-2{'0' * 5000}|3{'0' * 5000}", CLOSES[1]),
    ],
)
def test_other_true_proofs_are_accepted(steps):
    assert with_steps(*steps) is None


def test_a_column_with_no_bound_of_its_own_can_be_given_one():
    changes = {"problem.columns.0.lower": None}
    assert with_steps("tighten|0:-1|0:2", "split|0:1|1", *CLOSES, changes=changes) is None
    assert "weaker" in with_steps("tighten|0:-1|0:1", changes=changes)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_goal_is_rounded_to_the_step_of_its_terms(sign):
    """Here x/2 + 3y/4 is at most 1.6 and a multiple of 1/4."""

    def is_proven(most):
        terms = {"problem.columns.0.cost": f"{sign}/2", "problem.columns.1.cost": f"{3 * sign}/4"}
        ends = {"lower": None, "upper": None, "upper" if sign > 0 else "lower": str(sign * most)}
        other = {"problem.sense": "max" if sign > 0 else "min", "problem.constant": "0"}
        changes = {**terms, **ends, **other, "problem.columns.1.integer": True}
        return with_steps("close|0:-3 1:-4|20", sample="bounds-by-split", changes=changes) is None

    assert is_proven(Fraction(3, 2))
    assert not is_proven(Fraction(3, 2) - Fraction(1, 10**30))


def test_crossed_sides_close_a_subtree_and_equal_ones_do_not():
    for item in ("columns.1", "rows.1"):
        for lower, is_proven in (("6", True), ("5", False)):
            changes = {f"problem.{item}.lower": lower, f"problem.{item}.upper": "5"}
            found = with_steps("close||0", sample="infeasible-by-parity", changes=changes)
            assert (found is None) == is_proven


def proves(lower, *steps, x=(0, 9), row=(1, 7), claim="bounds", **evidence):
    """For min x, with x and y integer, `row` the sides of x + y, and y from 0 to 9."""

    def sides(pair):
        return {key: end if end is None else str(end) for key, end in zip(("lower", "upper"), pair)}

    columns = [
        {"name": "x", "cost": "1", "integer": True, **sides(x)},
        {"name": "y", "cost": "0", "integer": True, **sides((0, 9))},
    ]
    rows = [{"name": "r", "terms": {"x": "1", "y": "1"}, **sides(row)}]
    problem = {"name": "", "sense": "min", "constant": "0", "columns": columns, "rows": rows}
    evidence = evidence or {"proof": [step.split("|") for step in steps]}
    evidence |= sides((lower, None)) if claim == "bounds" else {}
    heading = {"format": "exactlp-certificate", "version": 2, "claim": claim}
    return reason({**heading, "problem": problem, **evidence}) is None


def test_a_dual_bound_is_divided_by_its_denominator():
    dual = {"denominator": "4", "values": {"r": "4"}}
    assert proves(3, dual=dual, row=(12, None))
    assert not proves(4, dual=dual, row=(12, None))


def test_only_a_contradiction_proves_infeasibility():
    assert proves(None, "close|0:1|0", row=(19, None), claim="infeasible")
    assert proves(None, "close|0:1|1", row=(19, None), claim="infeasible")
    assert not proves(None, "close||1", claim="infeasible")
    assert not proves(None, "close|0:1|0", x=(0, None), row=(19, None), claim="infeasible")


def test_a_negative_scale_closes_nothing():
    assert not proves(5, "close||-1", x=(-3, -2), row=(None, None))


@pytest.mark.parametrize("weight", ["1/2", "1", "3"])
def test_the_sign_of_a_small_weight_chooses_the_bound(weight):
    assert proves(3, f"tighten|0:{weight}|0:3", "close||1", row=(12, None))
    assert not proves(4, f"tighten|0:{weight}|0:4", "close||1", row=(12, None))
    assert proves(0, f"tighten|0:-{weight}|0:7", "close||1")
    assert not proves(0, f"tighten|0:-{weight}|0:6", "close||1")


def test_a_lemma_with_fractions_is_rounded_to_their_step():
    """2x/3 + 4y/5 is at least 1/3 where x >= 1/2, and it is a multiple of 2/15."""
    for side, holds in (("2/5", True), ("401/1000", False)):
        steps = f"lemma|0:2/3 1:4/5|{side}", "close||100", "close||1"
        assert proves(0, *steps, x=("1/2", 9)) == holds


def test_a_bound_is_rounded_up_whatever_the_scale():
    for scale in ("1/100", "100"):
        assert proves(1, f"close||{scale}", x=("1/2", 9))
        assert not proves(2, f"close||{scale}", x=("1/2", 9))


def test_a_lower_bound_ends_with_its_subtree():
    within = "lemma|1:1|0", "split|0:1|4", "close||1", "close||1"
    assert proves(0, *within, "close||1")
    assert not proves(5, *within, "close||1")


def test_only_a_bound_may_be_null():
    assert "is not a string" in reason(frozen("optimal-by-split", {"objective": None}))


def test_many_denominators_change_nothing():
    rows = [
        {"name": f"r{k}", "lower": None, "upper": None, "terms": {"x": f"1/{3**k + 2}"}}
        for k in range(60)
    ]
    document = frozen("optimal-by-split")
    document["problem"]["rows"] += rows
    assert reason(document) is None
    document["problem"]["rows"][0]["upper"] = "4" + "0" * 79 + "1/1" + "0" * 80
    assert reason(document) is not None


def test_integer_must_be_a_boolean_and_is_part_of_the_model():
    assert "must be" in reason(frozen("optimal-by-split", {"problem.columns.0.integer": "no"}))
    assert "not integer" in reason(frozen("optimal-by-split", {"problem.columns.0.integer": False}))
    certificate = Certificate.from_dict(frozen("optimal-by-split"))
    with pytest.raises(exactlp.Rejected, match="column 'x' differs in its integrality"):
        exactlp.check(certificate.to_dict(), certificate.problem.relaxed())


def test_bounds_take_duals_or_steps_but_not_both():
    both = frozen("bounds-by-split", {"dual": {"values": {"wood": "2"}}})
    assert reason(both) == "the bound on all points needs either duals or a proof"


@pytest.mark.parametrize("name", VALID)
def test_a_sample_is_written_back_in_its_own_version(name):
    certificate = Certificate.load(FOLDER / name)
    assert Certificate.from_dict(certificate.to_dict()) == certificate
    is_new = certificate.claim == "bounds" or bool(certificate.problem.integers)
    assert certificate.to_dict()["version"] == 1 + is_new


def test_what_is_accepted_gives_the_bounds_and_still_unpacks_as_a_pair():
    claim, objective = accepted = exactlp.check(frozen("bounds-max"))
    assert (claim, objective, accepted.lower, accepted.upper) == ("bounds", None, 6, 9)


@pytest.mark.parametrize(
    "problem", [knapsacks(0, 12), lot_sizing(0, 6), lot_sizing(0, 6).relaxed()]
)
def test_a_stored_proof_serves_the_same_model_in_another_order(problem):
    result = exactlp.solve(problem)
    other = problem.restricted(range(problem.row_count)[::-1], range(problem.column_count)[::-1])
    again = certify(other, Proposal(proof_for(result.certificate.to_dict(), other)), "stored")
    assert dict(again.primal) == dict(result.primal)


def test_a_certificate_past_the_limits_is_written_with_the_flag_that_checks_it(tmp_path):
    problem = exactlp.Problem.build(minimize={"x": 1}, bounds={"x": (10**1_000_000, None)})
    with pytest.warns(exactlp.InputWarning, match="check it with --max-digits 1000001$"):
        exactlp.solve(problem).certificate.save(tmp_path / "proof.json")
    with pytest.raises(exactlp.Rejected, match="past the limit"):
        exactlp.check(tmp_path / "proof.json")
    limits = exactlp.Limits(max_digits=1_000_001)
    assert exactlp.check(tmp_path / "proof.json", limits=limits).claim == "optimal"
