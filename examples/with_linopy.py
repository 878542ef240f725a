"""Verify what one of linopy's solvers found, and then solve the model exactly."""

import linopy
import pandas as pd

from exactlp.integrations.linopy import solve, verify

plants = pd.Index(["coal", "wind"], name="plant")
model = linopy.Model()
power = model.add_variables(0, pd.Series([9, 1], plants), name="power")
model.add_constraints((3 * power).sum() >= 5, name="demand")
model.add_objective((power * pd.Series([7, 2], plants)).sum())

model.solve("highs", output_flag=False)
print(verify(model))

result = solve(model)
print(power.solution.values, "which is exactly", result.primal)
