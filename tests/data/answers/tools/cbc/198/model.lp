\Problem name: source

Minimize
OBJROW: 2 var_q - var_d -11 var_z
Subject To
con_q:  var_q + 0.12500 var_d + 7 var_z <= 64.75000
con_q_low: var_q + 0.12500 var_d + 7 var_z >= 61.75000
con_d:  0.12500 var_q -0.12500 var_d + 0.50000 var_z <= 6.25000
con_z:  var_d -7 var_z >= -59
con_b:  40 var_q -2.25000 var_d <= 333.50000
con_b_low: 40 var_q -2.25000 var_d >= 322.50000
con_m:  var_d <= -1
con_m_low: var_d >= -8
con_a:  -0.12500 var_z <= 2
con_a_low: -0.12500 var_z >= -1
Bounds
 var_d Free
End
