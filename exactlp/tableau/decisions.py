"""What a method would do from a basis, and why, as values. Variables go by number."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from exactlp.model.numbers import Rational
from exactlp.tableau.options import Rule

Phase: TypeAlias = Literal["feasibility", "optimality", "parametric", "dual", "penalty"]
Policy: TypeAlias = Literal["P1", "P2", "composite", "primal", "dual"]
Exit: TypeAlias = Literal["S1", "S2", "S3", "optimal", "unbounded", "infeasible"]
Reason: TypeAlias = Literal["only", "target", "fixed", "lexicographic", "lowest"]


class Candidate(NamedTuple):
    """A nonbasic variable that can improve whatever is being maximised."""

    variable: int
    direction: int
    """+1 if it would rise, -1 if it would fall."""
    slope: Rational
    """The positive gain per unit of its movement; on a factorised basis, times a common factor."""
    score: Rational | None
    """What it was ranked by. The greatest wins, then the greatest slope, then the lowest number.

    Dantzig, Bland (which takes the lowest number regardless): the slope. Largest improvement: the
    gain over the whole step, None if that is endless. Steepest edge: the squared slope per unit
    of squared edge length. P2: how many rows it raises, z included. Composite: the mixed price.
    Self-dual: in a primal pivot, the parameter at which it starts to gain, with ties to the lowest
    number. In any dual pivot: the dual ratio, and the least wins.
    """
    m_slope: Rational = 0
    """Big-M: the gain is `m_slope` M + `slope`, where `slope` may have either sign."""
    m_score: Rational = 0
    """Big-M: the score of `m_slope`, which ranks before `score`."""


class Limit(NamedTuple):
    """A side that a variable meets as the entering variable moves."""

    variable: int
    side: int
    """`AT_LOWER` or `AT_UPPER`."""
    rate: Rational
    """This variable's change per unit of movement."""
    ratio: Rational
    """The movement after which it is at that side."""


class RatioTest(NamedTuple):
    """How far a variable can move, and what stops it."""

    limits: tuple[Limit, ...] = ()
    ties: tuple[int, ...] = ()
    """The variables with the winning ratio, the chosen one included."""
    chosen: Limit | None = None
    """None if nothing stops the movement; the entering variable's own for a bound flip."""
    reason: Reason = "only"
    """How a tie was broken: for p, for a fixed variable, lexicographically or by lowest number."""
    largest: bool = False
    """At exit S2 the limits are those of C⁻, and the largest ratio wins."""


class Shifts(NamedTuple):
    """The self-dual method's problem: each value and gain is its own plus parameter times shift."""

    parameter: Rational
    values: tuple[tuple[int, Rational], ...]
    """The non-zero shifts of the basic variables."""
    gains: tuple[tuple[int, Rational], ...]
    """The non-zero shifts of the reduced costs, signed so that more is better."""


class Decision(NamedTuple):
    """One move of a method, or the reason why there is none."""

    phase: Phase
    rule: Rule
    """The entering rule in force: "bland" while anti-cycling has brought that in."""
    policy: Policy | None = None
    """Chrétienne's policy, composite pricing, the kind of self-dual pivot, or "dual" for the dual
    simplex; None if `rule` alone decided."""
    target: int | None = None
    """The variable p that is being mended."""
    candidates: tuple[Candidate, ...] = ()
    entering: Candidate | None = None
    ratio_test: RatioTest = RatioTest()
    exit: Exit | None = None
    """S2, or how the method ends here. S1 shows only after the move, in `Step.exit`."""
    ray: tuple[Rational, ...] | None = None
    """By column, an improving direction that meets no side, if one is in hand."""
    shifts: Shifts | None = None
    impatient: bool = False
    """P1 decided because P2 had used up `Options.patience`, whatever the size of C⁻."""
    rows: tuple[Candidate, ...] = ()
    """The dual simplex: the variables that may leave, of which `rule` made one the `target`. Each
    slope is the distance from the violated side, and is scored as a column's would be."""
    column_tie: Reason = "only"
    """How the dual simplex broke a tie for the least dual ratio."""

    @property
    def is_final(self) -> bool:
        """Whether the method ends here."""
        return self.ratio_test.chosen is None

    @property
    def move(self) -> tuple[Candidate, Limit]:
        """What enters and what stops it, for a decision that is not final."""
        assert self.entering is not None and self.ratio_test.chosen is not None
        return self.entering, self.ratio_test.chosen
