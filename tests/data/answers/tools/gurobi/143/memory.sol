# Solution for model m
# Objective value = 545
var_q -5
var_d 1.3333333333333333e+00
var_z 50
var_b 6
Rgcon_q 0
