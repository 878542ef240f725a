"""Verify what one of PuLP's solvers found, and then have PuLP call exactlp."""

import pulp

from exactlp.integrations.pulp import ExactLP, verify

model = pulp.LpProblem("workshop", pulp.LpMaximize)
x, y = model.add_variable("x", 0), model.add_variable("y", 0)
model += x + y
model += 3 * x + y <= 1, "wood"
model += x + 4 * y <= 1, "labour"

stats = model.solve(pulp.HiGHS(msg=False))
print(verify(model, stats))

solver = ExactLP()
model.solve(solver)
print(x.value(), "which is exactly", solver.result.primal["x"])
