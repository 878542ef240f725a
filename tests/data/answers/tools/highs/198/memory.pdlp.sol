Model status
Optimal

# Primal solution values
Feasible
Objective 70.9875001082583
# Columns 3
var_q 8.0062499999903
var_d -1.0000000000051
var_z 8.0000000098404
# Rows 6
con_q 63.8812500688723
con_d 5.1257812549196
con_z -57.0000000688877
con_b 322.4999999996247
con_m -1.0000000000051
con_a -1.00000000123

# Dual solution values
Feasible
# Columns 3
var_q 0
var_d 0
var_z -1.1097e-08
# Rows 6
con_q -4.0166e-09
con_d 0
con_z 0
con_b -0.0500000000467
con_m 0.8875000001833
con_a -88.000000313703

# Basis
HiGHS_basis_file v2
None
