Model status
Optimal

# Primal solution values
Feasible
Objective 545
Objective_bound 545
MIP_rel_gap 0
# Columns -4 sparse
var_q -5 0
var_d 1.3333333333333 1
var_z 50 2
var_b 6 3
