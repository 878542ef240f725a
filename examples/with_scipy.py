"""Solve SciPy's arrays exactly, and verify what SciPy says about them."""

import scipy.optimize

import exactlp
from exactlp.integrations.scipy import verify

model = {"c": [-1, -1], "A_ub": [[3, 1], [1, 4]], "b_ub": [1, 1]}

answer = exactlp.linprog(**model)
print("minimum", answer.fun, "at", *answer.x)
print("marginals", *answer.ineqlin.marginals)
exactlp.check(answer.certificate.to_dict())

print(verify(scipy.optimize.linprog(**model), **model))

whole = exactlp.milp([-5, -4], integrality=1, constraints=([[6, 4], [1, 2]], None, [24, 6]))
print("integer minimum", whole.fun, "at", *whole.x)
