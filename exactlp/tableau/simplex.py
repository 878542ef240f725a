"""The primal simplex method from a feasible basis, in which all but the self-dual method finish."""

from __future__ import annotations

from collections.abc import Mapping

from exactlp.certificate.proofs import FarkasProof, OptimalProof, Proof, UnboundedProof
from exactlp.model.basis import Basis
from exactlp.model.numbers import ONE, ZERO, Rational
from exactlp.model.vector import Vector
from exactlp.tableau import rules
from exactlp.tableau.decisions import Candidate, Decision, Exit, Phase, RatioTest
from exactlp.tableau.dictionary import Dictionary, Rates
from exactlp.tableau.options import DEFAULT_OPTIONS, Options, Rule


class Simplex:
    """A method at work on a dictionary: `decide` changes nothing, and `advance` makes the move."""

    artificials = range(0)
    detours = 0
    """How often P2 has passed over a steeper column. It bears on decisions, as the basis does."""
    restarts = 0
    """How often the objective has changed, after which a basis may come back with no cycle."""
    auxiliary: Mapping[int, Rational] | None = None
    """By variable, a second objective to maximise: Big-M's multiple of M, or the dual simplex's
    stand-in. `auxiliary_offset` is its constant."""
    auxiliary_offset = ZERO

    def __init__(self, dictionary: Dictionary, options: Options = DEFAULT_OPTIONS) -> None:
        self.dictionary = dictionary
        self.options = options
        self.problem = dictionary.problem
        self.rule: Rule = options.rule
        self.ray: tuple[Rational, ...] | None = None
        """An improving direction that meets no side. It proves nothing until a point is found."""
        self._perturbation: dict[int, int] | None = None
        self._perturb()

    @property
    def feasible(self) -> bool:
        return not self.dictionary.violated

    @property
    def basis(self) -> Basis:
        return self.dictionary.basis

    def decide(self) -> Decision:
        """The next move, or why there is none."""
        if not self.feasible:
            return self._seek_feasibility()
        if self.ray is not None:
            return Decision("optimality", self.rule, exit="unbounded", ray=self.ray)
        decision = self._climb("optimality", self.dictionary.gains())
        return decision._replace(exit="optimal") if decision.entering is None else decision

    def with_column(self, decision: Decision, entering: Candidate) -> Decision:
        """The decision that would be made if this one of its candidates entered."""
        test = self.ratio_test(entering)
        ray = None if test.chosen else rules.endless_direction(self.dictionary, entering)
        ending: Exit | None = None if test.chosen else "unbounded"
        return decision._replace(entering=entering, ratio_test=test, exit=ending, ray=ray)

    def ratio_test(self, entering: Candidate) -> RatioTest:
        """How far the method would move this variable."""
        dictionary = self.dictionary
        limits = rules.blocking(dictionary, entering, dictionary.violated)
        return rules.ratio_test(dictionary, limits, self.rule, perturbation=self._perturbation)

    def advance(self, decision: Decision) -> bool:
        """Make the move, and say whether it made progress."""
        entering, limit = decision.move
        self.ray = self.ray or decision.ray
        violations = len(self.dictionary.violated)
        self.dictionary.move(entering.variable, limit.variable, limit.side)
        if len(self.dictionary.violated) != violations or self.dictionary.is_fixed(limit.variable):
            self._perturb()
        return bool(limit.ratio)

    def proof(self, decision: Decision) -> Proof:
        """The proof that a final decision yields."""
        if decision.exit in ("S3", "infeasible"):
            return FarkasProof(self._by_row(self._contradiction(decision)))
        problem, dictionary = self.problem, self.dictionary
        primal = Vector.of(dictionary.values[: problem.column_count])
        if decision.ray is not None:
            return UnboundedProof(primal, Vector.of(decision.ray[: problem.column_count]))
        gains = dictionary.combination(dictionary.weights)
        dual = self._by_row(gains.numerators)
        dual = Vector(dual.values, dual.denominator * gains.denominator.numerator)
        objective = primal.dot(problem.costs) + problem.offset
        return OptimalProof(objective, primal, dual if dictionary.sense > 0 else -dual)

    def _seek_feasibility(self) -> Decision:
        raise NotImplementedError

    def _contradiction(self, decision: Decision) -> Mapping[int, Rational]:
        """Weights under which the variables sum to zero, though their sides force a positive sum.

        Here they are row p, when s_p is as large as it can be and still negative.
        """
        assert decision.target is not None
        sign = self.dictionary.violated[decision.target]
        row = self.dictionary.combination({decision.target: ONE})
        weights = {variable: -sign * rate for variable, rate in row.numerators.items()}
        weights[decision.target] = sign * row.denominator
        return weights

    def _by_row(self, weights: Mapping[int, Rational]) -> Vector:
        first = self.dictionary.problem.column_count
        return Vector.of([weights.get(first + i, ZERO) for i in range(self.problem.row_count)])

    def _climb(self, phase: Phase, slopes: Rates) -> Decision:
        """One ordinary simplex decision, to raise a form."""
        candidates = rules.contending(self.dictionary, slopes.numerators, self.rule)
        if not candidates:
            return Decision(phase, self.rule)
        candidates = rules.scored(self.dictionary, candidates, self.rule, self.ratio_test)
        decision = Decision(phase, self.rule, candidates=tuple(candidates))
        return self.with_column(decision, rules.best(candidates, self.rule))

    def _perturb(self) -> None:
        """Start the lexicographic order afresh, as is needed whenever C⁺ gains or fixes a side."""
        if self.options.lexicographic:
            self._perturbation = rules.inward_perturbation(self.dictionary)
