Model status
Optimal

# Primal solution values
Feasible
Objective 545
Objective_bound 545
MIP_rel_gap 0
# Columns 4
x0 -5
x1 1.3333333333333
x2 50
x3 6
# Rows 3
c0 203
c1 203
c2 -32

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
