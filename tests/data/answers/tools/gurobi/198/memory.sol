# Solution for model m
# Objective value = 70.9875
var_q 8.00625
var_d -1
var_z 8
Rgcon_q 8.6875000000000036e-01
Rgcon_b 11
Rgcon_m 0
Rgcon_a 3
