\* m *\
Maximize
OBJ: var_b + 3 var_d + 3 var_q + 11 var_z
Subject To
con_d: 2.25 var_d + 7 var_q <= -32
con_q: 0.5 var_b - 40 var_q >= 200
con_q_2: 0.5 var_b - 40 var_q <= 203
Bounds
 var_d <= 50
 -7 <= var_q <= 4
 -2 <= var_z <= 50
Generals
var_q
End
