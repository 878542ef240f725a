Model status
Optimal

# Primal solution values
Feasible
Objective 70.9875
# Columns 3
var_q 8.00625
var_d -1
var_z 8
# Rows 6
con_q 63.88125
con_d 5.12578125
con_z -57
con_b 322.5
con_m -1
con_a -1

# Dual solution values
Feasible
# Columns 3
var_q 0
var_d 0
var_z 0
# Rows 6
con_q 0
con_d 0
con_z 0
con_b -0.05
con_m 0.8875
con_a -88

# Basis
HiGHS_basis_file v2
Valid
# Columns 3
var_q 1
var_d 1
var_z 1
# Rows 6
con_q 1
con_d 1
con_z 1
con_b 0
con_m 2
con_a 0
