Model status
Optimal

# Primal solution values
Feasible
Objective 240.0003
Objective_bound 240.0003
MIP_rel_gap 0
# Columns 5
open_north 6e-07
open_south 0
north 60
south 0
bought 0
# Rows 3
demand 60
link_north 0
link_south 0

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
