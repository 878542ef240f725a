"""The VIPR export, judged by the format's rules and, where it is installed, by viprchk itself."""

import math
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import pytest
from gmpy2 import mpq

import exactlp
from exactlp import Certificate, InputError, Rejected
from exactlp.certificate.vipr import vipr_text
from tests.certificate.samples import FOLDER, VALID, frozen, planted
from tests.integer.models import knapsacks, lot_sizing, random_program

CERTIFICATES = {name: Certificate.load(FOLDER / name) for name in VALID if "unbounded" not in name}
CERTIFICATES |= {
    f"{claim}-{seed}": Certificate.from_dict(planted(seed, claim))
    for claim in ("optimal", "infeasible")
    for seed in range(25)
}
PROGRAMS = {f"integer-{seed}": (random_program(seed), 0) for seed in range(12)}
PROGRAMS |= {f"knapsacks-{gap}": (knapsacks(1, 14), gap) for gap in (0, "0.01")}
PROGRAMS |= {f"lot-sizing-{gap}": (lot_sizing(1, 8), gap) for gap in (0, "0.01")}
each_certificate = pytest.mark.parametrize("name", [*CERTIFICATES, *PROGRAMS])
DIRECTION = {"G": 1, "E": 0, "L": -1}


@cache
def certificate_of(name):
    if name in CERTIFICATES:
        return CERTIFICATES[name]
    problem, gap = PROGRAMS[name]
    result = exactlp.solve(problem, gap=gap)
    if result.status == "unbounded":
        result = exactlp.solve(replace(problem, costs=(mpq(0),) * problem.column_count))
    return result.certificate


class Tokens:
    def __init__(self, text):
        self.rest = iter(text.split())

    def take(self, count=1):
        return [next(self.rest) for _ in range(count)]

    def after(self, *words):
        assert self.take(len(words)) == list(words)
        return next(self.rest)

    def number(self):
        text = next(self.rest)
        assert str(mpq(text)) == text, "numbers must be in lowest terms"
        return mpq(text)

    def vector(self, objective=None):
        if (count := next(self.rest)) == "OBJ":
            return objective
        return {int(self.number()): self.number() for _ in range(int(count))}

    def constraint(self):
        label, relation = self.take(2)
        assert not label.startswith("%")
        return DIRECTION[relation], self.number()


class Constraint(NamedTuple):
    direction: int
    side: mpq
    terms: dict
    assumptions: frozenset = frozenset()

    def is_false(self):
        return not self.terms and self.side and self.side * self.direction >= 0

    def implies(self, other):
        is_alike = self.terms == other.terms and self.direction in (0, other.direction)
        return self.is_false() or (is_alike and (self.side - other.side) * other.direction >= 0)


def summed(known, weights):
    parts = [(known[k], weight) for k, weight in weights.items()]
    (direction,) = {c.direction * (1 if w > 0 else -1) for c, w in parts} - {0} or {0}
    terms = Counter()
    for constraint, weight in parts:
        terms.update({j: weight * a for j, a in constraint.terms.items()})
    side = sum(weight * constraint.side for constraint, weight in parts)
    assumed = frozenset().union(*(constraint.assumptions for constraint, _ in parts))
    return Constraint(direction, side, {j: a for j, a in terms.items() if a}, assumed)


def derived(tokens, known, costs, integers):
    """The next derivation, which must follow by its rule."""

    def is_integer(terms):
        return all(j in integers and a.denominator == 1 for j, a in terms.items())

    stated = Constraint(*tokens.constraint(), tokens.vector(costs))
    rule, assumed = tokens.after("{"), frozenset([len(known)])
    if rule == "uns":
        first, down, second, up = map(int, tokens.take(4))
        assert known[first].implies(stated) and known[second].implies(stated)
        assert known[down][:3] == (-1, known[up].side - 1, known[up].terms)
        assert known[up].direction == 1 and known[up].side.denominator == 1
        assert is_integer(known[up].terms)
        assumed = known[first].assumptions - {down} | known[second].assumptions - {up}
    elif rule != "asm":
        total = summed(known, tokens.vector())
        if rule != "lin":
            assert rule == "rnd" and is_integer(total.terms) and total.direction
            total = total._replace(side=total.direction * math.ceil(total.direction * total.side))
        assert total.implies(stated)
        assumed = total.assumptions
    assert tokens.take(2) == ["}", "-1"]
    return stated._replace(assumptions=assumed)


@each_certificate
def test_the_export_is_a_vipr_proof_of_the_same_claim(name):
    certificate = certificate_of(name)
    problem, accepted = certificate.problem, exactlp.check(certificate)
    tokens = Tokens(vipr_text(certificate))
    names = tokens.take(int(tokens.after("VER", "1.0", "VAR")))
    assert len(set(names)) == len(names)
    integers = set(map(int, tokens.take(int(tokens.after("INT")))))
    assert (integers, tokens.after("OBJ")) == (problem.integers, problem.sense)
    costs, count, _ = tokens.vector(), int(tokens.after("CON")), tokens.take()
    known = [Constraint(*tokens.constraint(), tokens.vector()) for _ in range(count)]
    assert known
    sign = 1 if problem.sense == "min" else -1
    best, attained = (accepted.lower, accepted.upper)[::sign]
    if certificate.claim == "infeasible":
        assert tokens.take(4) == ["RTP", "infeas", "SOL", "0"]
    else:
        ends = ((accepted.lower, "-inf"), (accepted.upper, "inf"))
        claim = [text if end is None else str(mpq(end)) for end, text in ends]
        assert tokens.after("RTP", "range", *claim, "SOL") == str(int(attained is not None))
    if attained is not None:
        tokens.take()
        x = Counter(tokens.vector())
        assert all(x[j].denominator == 1 for j in integers)
        for direction, side, terms, _ in [*known, Constraint(-sign, attained, costs)]:
            excess = sum(a * x[j] for j, a in terms.items()) - side
            assert excess == 0 or excess * direction > 0
    for _ in range(int(tokens.after("DER"))):
        known.append(derived(tokens, known, costs, integers))
    assert not list(tokens.rest) and not known[-1].assumptions
    if certificate.claim == "infeasible":
        assert known[-1].is_false()
    elif best is not None:
        assert known[-1][:3] == (sign, best, costs)
    assert certificate.version == 2 or len(known) == count + 1


@pytest.mark.skipif(not shutil.which("viprchk"), reason="viprchk is not on the PATH")
@each_certificate
def test_viprchk_accepts_the_export(name, tmp_path):
    (tmp_path / "proof.vipr").write_text(vipr_text(certificate_of(name)), encoding="utf-8")
    done = subprocess.run(["viprchk", tmp_path / "proof.vipr"], capture_output=True)
    assert done.returncode == 0, done.stderr
    assert b"Successfully verified" in done.stdout


def test_each_finite_side_is_a_constraint_and_the_constant_is_a_column():
    changes = {"problem.columns.1.upper": "9", "problem.rows.1.lower": "-1/2"}
    lines = vipr_text(Certificate.from_dict(frozen("optimal-max", changes))).splitlines()
    assert lines[1:5] == ["VAR 3", "x", "y", "constant"]
    assert lines[7:16] == [
        "3  0 3  1 2  2 1",
        "CON 7 4",
        "x_lower G 0 1  0 1",
        "y_lower G 0 1  1 1",
        "y_upper L 9 1  1 1",
        "constant E 1 1  2 1",
        "wood_upper L 4 2  0 2  1 1",
        "time_lower G -1/2 2  0 1  1 3",
        "time_upper L 5 2  0 1  1 3",
    ]


def test_names_that_would_clash_are_kept_apart():
    document = frozen("optimal-no-columns")
    document["problem"]["columns"] = [
        {"name": name, "cost": "0", "lower": None, "upper": None}
        for name in ("a b", "a_b", "", "constant")
    ]
    lines = vipr_text(Certificate.from_dict(document)).splitlines()
    assert lines[2:7] == ["a_b", "a_b#1", "#2", "constant", "constant_"]


def test_only_true_optimal_and_infeasible_certificates_are_exported():
    with pytest.raises(InputError, match="unbounded"):
        vipr_text(Certificate.from_dict(frozen("unbounded-max")))
    true = Certificate.from_dict(frozen("optimal-max"))
    with pytest.raises(Rejected):
        vipr_text(Certificate(true.problem.changed(constant=0), true.proof))
