\Problem name: source

Minimize
OBJROW: -3 var_q -3 var_d -11 var_z - var_b
Subject To
con_q:  -40 var_q + 0.50000 var_b <= 203
con_q_low: -40 var_q + 0.50000 var_b >= 200
con_d:  7 var_q + 2.25000 var_d <= -32
Bounds
 -7 <= var_q <= 4
 0 <= var_d <= 50
 -2 <= var_z <= 50
Integers
var_q 
End
