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
