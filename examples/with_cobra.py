"""Verify a flux balance from COBRApy's default solver, and then have COBRApy call exactlp."""

import cobra

from exactlp.integrations.cobra import verify  # The import also registers the solver.

model = cobra.Model("cell")
sugar, protein = cobra.Metabolite("sugar"), cobra.Metabolite("protein")
for name, parts, most in [
    ("uptake", {sugar: 1}, 10),
    ("synthesis", {sugar: -1, protein: 0.7}, 1000),
    ("growth", {protein: -3}, 1000),
]:
    reaction = cobra.Reaction(name, upper_bound=most)
    reaction.add_metabolites(parts)
    model.add_reactions([reaction])
model.objective = "growth"

print(verify(model, model.optimize()))

model.solver = "exactlp"
print("growth is", model.slim_optimize(), "which is exactly", model.solver.result.objective)
