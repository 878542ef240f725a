\Problem name: source

Minimize
OBJROW: 2.25000 var_q + 11 var_d + 2.25000 var_b - var_m + 0.12500 var_a
Subject To
con_q:  0.12500 var_q -7 var_m >= -7.62500
con_d:  0.50000 var_q + 40 var_b -0.12500 var_m <= 120.37500
con_d_low: 0.50000 var_q + 40 var_b -0.12500 var_m >= 111.37500
con_z:  -0.50000 var_q -40 var_m + 11 var_a <= 59.50000
con_b:  -3 var_d <= 6
con_b_low: -3 var_d >= -4
con_m:  0.12500 var_q <= 0.37500
Bounds
 -7 <= var_q
 var_d Free
 2 <= var_b <= 4
 1 <= var_m <= 1
 -42 <= var_a
End
