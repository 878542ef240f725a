"""LPs from measured data: every coefficient is a double with 17 digits, so exact optima are long.

    python benchmarks/measured_models.py FOLDER [NAME...]     writes NAME.mps

Each family gives costs, a matrix, the rows' two sides and the columns' two bounds, for a minimum.
"""

import sys
from functools import partial
from pathlib import Path

import numpy as np
import scipy.sparse as sp

from exactlp import Problem, write

INF = np.inf


def problem_of(costs, matrix, row_lower, row_upper, lower, upper):
    """What a family gives, as a problem. One number may stand for a whole vector."""
    matrix = sp.csr_array(matrix)
    m, n = matrix.shape
    sides = (np.broadcast_to(side, m) for side in (row_lower, row_upper))
    bounds = (np.broadcast_to(bound, n) for bound in (lower, upper))
    return Problem.from_arrays(np.broadcast_to(costs, n), matrix, *sides, *bounds)


def _links(rng, nodes, count, reach):
    """The two ends of some links: a ring, and the rest between nodes that are near on it."""
    tails = np.r_[np.arange(nodes), rng.integers(0, nodes, count - nodes)]
    return tails, (
        tails + np.r_[np.ones(nodes, int), rng.integers(2, reach, count - nodes)]
    ) % nodes


def _at(nodes, places, weights=1.0):
    """A column for each place, with its one entry in that node's row."""
    count = len(places)
    return sp.csr_array((np.full(count, weights), (places, np.arange(count))), (nodes, count))


def pipes(nodes, seed=0):
    """A network whose arcs leak, with few sources and no slack at the other nodes."""
    rng = np.random.default_rng(seed)
    ends = _links(rng, nodes, 3 * nodes, 60)
    tails, heads = np.r_[ends], np.r_[ends[::-1]]
    arcs, sources = len(tails), np.arange(0, nodes, 500)
    flows = _at(nodes, heads, rng.uniform(0.97, 0.999, arcs)) - _at(nodes, tails)
    demand = rng.uniform(0, 1, nodes)
    cost = rng.uniform(1, 10, arcs + len(sources))
    upper = np.r_[rng.uniform(100, 300, arcs), np.full(len(sources), INF)]
    return cost, sp.hstack([flows, _at(nodes, sources)]), demand, demand, 0, upper


def grid(hours, buses, seed=0):
    """Power flow with free voltage angles, generators at some buses and batteries at others."""
    rng = np.random.default_rng(seed)
    tails, heads = _links(rng, buses, 3 * buses // 2, 12)
    lines, incidence = len(tails), _at(buses, heads) - _at(buses, tails)
    plants, stores = _at(buses, np.arange(0, buses, 4)), _at(buses, np.arange(1, buses, 10))
    count, size = plants.shape[1], hours * stores.shape[1]
    ohm = sp.diags(rng.uniform(5, 50, lines)) @ incidence.T
    eye, kept = sp.eye(size), 0.999 * sp.eye(size, k=-stores.shape[1])

    def hourly(block):
        return sp.kron(sp.eye(hours), block)

    # Columns: flows, angles, output, and the batteries' in, out and level.
    matrix = sp.bmat(
        [
            [hourly(incidence), None, hourly(plants), -hourly(stores), hourly(stores), None],
            [sp.eye(hours * lines), hourly(ohm), None, None, None, None],
            [None, None, None, -(0.92**0.5) * eye, eye / 0.92**0.5, eye - kept],
        ]
    )
    shape = 1 + 0.3 * np.sin(np.arange(hours) * np.pi / 12)
    demand = (shape[:, None] * rng.uniform(0.5, 1.5, (hours, buses))).ravel()
    sides = np.r_[demand, np.zeros(hours * lines + size)]
    limits = np.r_[np.tile(rng.uniform(2.5, 5, lines), hours), np.full(hours * buses, INF)]
    prices = np.tile(rng.uniform(10, 90, count), hours)
    cost = np.r_[np.zeros(len(limits)), prices, np.zeros(3 * size)]
    upper = np.r_[limits, np.full(len(prices), 12.0), np.repeat([1.0, 1.0, 4.0], size)]
    return cost, matrix, sides, sides, np.r_[-limits, np.zeros(len(prices) + 3 * size)], upper


def steering(steps, seed=0):
    """Keep six free states near 0 with two bounded controls, against known disturbances."""
    rng, states, controls = np.random.default_rng(seed), 6, 2
    dynamics = 0.95 * np.linalg.qr(rng.normal(size=(states, states)))[0]
    size, eye = steps * states, sp.eye(steps * states)
    motion = eye - sp.kron(sp.eye(steps, k=-1), dynamics)
    pushes = sp.kron(sp.eye(steps), rng.normal(size=(states, controls)))
    matrix = sp.bmat([[motion, pushes, None], [eye, None, eye], [-eye, None, eye]])
    noise = rng.normal(0, 0.3, size)
    reach = np.r_[np.full(size, INF), np.full(steps * controls, 0.2), np.full(size, INF)]
    cost = np.r_[np.zeros(size + steps * controls), rng.uniform(1, 2, size)]
    row_upper = np.r_[noise, np.full(2 * size, INF)]
    return cost, matrix, np.r_[noise, np.zeros(2 * size)], row_upper, -reach, reach


def rivers(hours, dams, seed=0):
    """A cascade of evaporating reservoirs that sells power, and must end as full as it began."""
    rng, size = np.random.default_rng(seed), hours * dams
    before = sp.eye(hours, k=-1) + sp.eye(hours, k=hours - 1)
    levels = sp.eye(size) - sp.kron(before, sp.diags(rng.uniform(0.9990, 0.9999, dams)))
    passed = sp.eye(size) - sp.kron(before, sp.diags(rng.uniform(0.9, 1, dams - 1), -1))
    power = sp.kron(sp.eye(hours), rng.uniform(0.5, 2, (1, dams)))
    # Columns: levels, water through the turbines, water spilled, and power sold, which is free.
    matrix = sp.bmat([[levels, passed, passed, None], [None, power, None, -sp.eye(hours)]])
    sides = np.r_[rng.gamma(2, 0.5, size), np.zeros(hours)]
    prices = 50 + 20 * np.sin(np.arange(hours) * np.pi / 12) + rng.normal(0, 8, hours)
    most = np.r_[rng.uniform(20, 60, dams), 1.5 * np.arange(1, dams + 1), np.full(dams, INF)]
    upper = np.r_[np.tile(most.reshape(3, dams), hours).ravel(), np.full(hours, INF)]
    lower = np.r_[np.zeros(3 * size), np.full(hours, -INF)]
    return np.r_[np.zeros(3 * size), -prices], matrix, sides, sides, lower, upper


def freight(nodes, goods, seed=0):
    """Goods that share the arcs of a network. One balance of each good is redundant."""
    rng = np.random.default_rng(seed)
    ends = _links(rng, nodes, 2 * nodes, 30)
    tails, heads = np.r_[ends], np.r_[ends[::-1]]
    arcs = len(tails)
    balance = sp.kron(sp.eye(goods), _at(nodes, heads) - _at(nodes, tails))
    shared = sp.hstack([sp.diags(rng.uniform(0.8, 1.2, arcs)) for _ in range(goods)])
    demand = rng.integers(-8, 9, (goods, nodes))
    demand = (demand - np.roll(demand, 3, axis=1)).ravel()
    row_lower = np.r_[demand, np.full(arcs, -INF)]
    row_upper = np.r_[demand, rng.uniform(5, 10, arcs) * goods]
    return (
        rng.uniform(1, 10, goods * arcs),
        sp.vstack([balance, shared]),
        row_lower,
        row_upper,
        0,
        INF,
    )


def trend(samples, seed=0):
    """Fit free values to a noisy series, with a price on each bend. Equalities come as two rows."""
    rng = np.random.default_rng(seed)
    rates = 1 / rng.uniform(0.5, 1.5, samples - 1)
    slopes = sp.diags([-rates, rates], [0, 1], (samples - 1, samples), "csr")
    eye, inner = sp.eye(samples), sp.eye(samples - 2)
    series = np.cumsum(rng.normal(0, 0.2, samples)) + rng.laplace(0, 1, samples)
    fit = sp.hstack([eye, eye, -eye, sp.csr_array((samples, 2 * samples - 4))])
    bends = sp.hstack(
        [slopes[1:] - slopes[:-1], sp.csr_array((samples - 2, 2 * samples)), inner, -inner]
    )
    cost = np.r_[np.zeros(samples), np.ones(2 * samples), np.full(2 * samples - 4, 3.7)]
    lower = np.r_[np.full(samples, -INF), np.zeros(4 * samples - 4)]
    row_lower = np.r_[series, -series, np.zeros(samples - 2)]
    row_upper = np.r_[np.full(2 * samples, INF), np.zeros(samples - 2)]
    return cost, sp.vstack([fit, -fit, bends]), row_lower, row_upper, lower, INF


FAMILIES = {
    pipes: {"3000": (3000,), "30000": (30000,)},
    grid: {"17": (17, 120), "168": (168, 120)},
    steering: {"300": (300,), "3000": (3000,)},
    rivers: {"400": (400, 8), "4000": (4000, 8)},
    freight: {"500": (500, 6), "5000": (5000, 6)},
    trend: {"2000": (2000,), "20000": (20000,)},
}
"""The arguments of each family's smaller and larger model."""
MODELS = {
    f"{family.__name__}-{size}": partial(family, *arguments)
    for family, sizes in FAMILIES.items()
    for size, arguments in sizes.items()
}

if __name__ == "__main__":
    for name in sys.argv[2:] or MODELS:
        write(problem_of(*MODELS[name]()), Path(sys.argv[1], f"{name}.mps"))
