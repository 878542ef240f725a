Model status
Optimal

# Primal solution values
Feasible
Objective 70.9874996100524
# Columns 3
var_q 8.0062500112659
var_d -1.0000000019547
var_z 7.9999999667763
# Rows 6
con_q 63.8812497830743
con_d 5.1257812299225
con_z -56.9999997642703
con_b 322.5000004378189
con_m -1.0000000047763
con_a -0.9999999947279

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
con_a -87.9999999999995

# Basis
HiGHS_basis_file v2
None
