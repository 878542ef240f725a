Model status
Solution limit reached

# Primal solution values
Feasible
Objective 618
Objective_bound 666
MIP_rel_gap 0.0776699029126
# Columns 18
x0 0
x1 1
x2 0
x3 0
x4 0
x5 0
x6 1
x7 1
x8 1
x9 1
x10 1
x11 1
x12 0
x13 0
x14 0
x15 1
x16 1
x17 0
# Rows 3
cap0 518
cap1 485
cap2 438

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
