"""Small integer programs, and their answers by trying every integer point."""

import itertools
import math
from fractions import Fraction
from random import Random

import exactlp


def random_program(seed, scale=1):
    """Bounded integer columns, any continuous ones, and every kind of row."""
    random = Random(seed)
    integers = [f"k{j}" for j in range(random.randint(1, 4))]
    others = [f"x{j}" for j in range(random.choice([0, 0, 1, 2]))]

    def number(size=9):
        return Fraction(random.randint(-size, size), random.choice([1, 1, 1, 2, 3, 10]))

    def terms():
        chosen = (name for name in integers + others if random.random() < 0.8)
        return {name: number() * random.choice([1, 1, 1, 1, 1, scale]) for name in chosen}

    bounds, point = {}, {}
    for name in integers:
        low = random.choice([0, 0, number(3)])
        bounds[name] = low, low + random.choice([1, 1, 2, Fraction(7, 2)])
        point[name] = low + Fraction(random.randint(0, 4), 4)
    for name in others:
        bounds[name] = random.choice([(0, None), (None, None), (None, 3), (Fraction(-1, 3), 5)])
        point[name] = 1
    rows = {}
    for i in range(random.randint(0, 4)):
        row = terms()
        at = sum(a * point[name] for name, a in row.items())
        sides = (None, at + 1), (at - 1, None), (None, at), (at - 2, at + 1), (at, at)
        lower, upper = random.choice(sides)
        rows[f"r{i}"] = lower, row, upper
    return exactlp.Problem.build(
        **{random.choice(["minimize", "maximize"]): terms()},
        rows=rows,
        bounds=bounds,
        integers=integers,
        constant=number(),
    )


def enumerated(problem):
    """The status and the optimum, from an exact tableau for each integer point."""
    names, values = problem.integer_names, []
    columns = map(problem.column, names)
    ranges = [range(math.ceil(c.lower), math.floor(c.upper) + 1) for c in columns]
    for point in itertools.product(*ranges):
        fixed = problem.relaxed().changed(bounds={n: (k, k) for n, k in zip(names, point)})
        result = exactlp.solve(fixed, "chretienne")
        if result.status == "unbounded":
            return "unbounded", None
        if result.status == "optimal":
            values.append(result.objective)
    if not values:
        return "infeasible", None
    return "optimal", (min if problem.sense == "min" else max)(values)


def knapsacks(seed, items, rows=2):
    """A maximum over binary columns that takes cuts and a tree."""
    random, names = Random(seed), [f"x{j}" for j in range(items)]
    weights = [{name: random.randint(20, 99) for name in names} for _ in range(rows)]
    return exactlp.Problem.build(
        maximize={n: sum(w[n] for w in weights) + random.randint(0, 30) for n in names},
        rows={f"r{i}": (w, "<=", sum(w.values()) // 2) for i, w in enumerate(weights)},
        binaries=names,
    )


def tour(seed, towns):
    """A shortest round trip. Its columns for the order are free, and can all be shifted alike."""
    random, legs = Random(seed), list(itertools.permutations(range(towns), 2))
    rows = {
        f"{end}{k}": ({f"x{leg}": 1 for leg in legs if leg[end] == k}, "=", 1)
        for end in (0, 1)
        for k in range(towns)
    }
    for i, j in legs:
        if i and j:
            rows[f"order{i, j}"] = {f"u{i}": 1, f"u{j}": -1, f"x{i, j}": towns}, "<=", towns - 1
    places = [(random.random(), random.random()) for _ in range(towns)]
    return exactlp.Problem.build(
        minimize={f"x{i, j}": math.dist(places[i], places[j]) for i, j in legs},
        rows=rows,
        bounds={f"u{k}": (None, None) for k in range(1, towns)},
        binaries=[f"x{leg}" for leg in legs],
    )


def with_objective_column(problem, factor):
    """The same problem, with one free column in the objective and an equality that defines it."""
    costs = {name: problem.column(name).cost for name in problem.column_names}
    return problem.changed(
        costs=dict.fromkeys(costs, 0) | {"z": factor},
        rows={"z": (costs | {"z": -factor}, "=", "1/7")},
        bounds={"z": (None, None)},
        constant=problem.constant + Fraction(1, 7),
    )


def lot_sizing(seed, periods):
    """Set-ups by big-M rows, and continuous columns with no upper bound."""
    random, costs, rows = Random(seed), {}, {}
    for t in range(periods):
        costs |= {f"make{t}": random.randint(1, 4), f"keep{t}": "0.7"}
        costs[f"open{t}"] = random.randint(50, 150)
        balance = {f"make{t}": 1, f"keep{t}": -1} | ({f"keep{t - 1}": "0.98"} if t else {})
        rows[f"demand{t}"] = balance, "=", random.randint(5, 40)
        rows[f"setup{t}"] = {f"make{t}": 1, f"open{t}": -(10**7)}, "<=", 0
    opens = [f"open{t}" for t in range(periods)]
    return exactlp.Problem.build(minimize=costs, rows=rows, binaries=opens)
