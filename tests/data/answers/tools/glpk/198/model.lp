\* Problem: source *\

Maximize
 obj: - 2 var_q + var_d + 11 var_z

Subject To
 con_q: + var_q + 0.125 var_d + 7 var_z - ~r_1 = 61.75
 con_d: + 0.125 var_q - 0.125 var_d + 0.5 var_z <= 6.25
 con_z: + var_d - 7 var_z >= -59
 con_b: + 40 var_q - 2.25 var_d - ~r_4 = 322.5
 con_m: + var_d - ~r_5 = -8
 con_a: - 0.125 var_z - ~r_6 = -1

Bounds
 0 <= ~r_1 <= 3
 0 <= ~r_4 <= 11
 0 <= ~r_5 <= 7
 0 <= ~r_6 <= 3
 var_d free

End
