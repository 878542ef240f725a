Model status
Optimal

# Primal solution values
Feasible
Objective 70.9875
# Columns -3 sparse
var_q 8.00625 0
var_d -1 1
var_z 8 2
