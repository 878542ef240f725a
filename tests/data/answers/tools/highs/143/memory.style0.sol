Model status
Optimal

# Primal solution values
Feasible
Objective 545
Objective_bound 545
MIP_rel_gap 0
# Columns 4
var_q -5
var_d 1.3333333333333
var_z 50
var_b 6
# Rows 2
con_q 203
con_d -32

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
