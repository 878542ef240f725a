# Solution for model source
# Objective value = 70.9875
var_q 8.00625
var_d -1
var_z 8
MPS_Rgcon_q 2.1312499999999996e+00
MPS_Rgcon_b 11
MPS_Rgcon_m 7
MPS_Rgcon_a 3
