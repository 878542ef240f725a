\* Problem: source *\

Maximize
 obj: + 3 var_q + 3 var_d + 11 var_z + var_b

Subject To
 con_q: - 40 var_q + 0.5 var_b - ~r_1 = 200
 con_d: + 7 var_q + 2.25 var_d <= -32

Bounds
 0 <= ~r_1 <= 3
 -7 <= var_q <= 4
 0 <= var_d <= 50
 -2 <= var_z <= 50

Generals
 var_q

End
