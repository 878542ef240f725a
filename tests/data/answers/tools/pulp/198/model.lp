\* m *\
Maximize
OBJ: var_d - 2 var_q + 11 var_z
Subject To
con_a: - 0.125 var_z >= -1
con_a_2: - 0.125 var_z <= 2
con_b: - 2.25 var_d + 40 var_q >= 322.5
con_b_2: - 2.25 var_d + 40 var_q <= 333.5
con_d: - 0.125 var_d + 0.125 var_q + 0.5 var_z <= 6.25
con_m: var_d >= -8
con_m_2: var_d <= -1
con_q: 0.125 var_d + var_q + 7 var_z >= 61.75
con_q_2: 0.125 var_d + var_q + 7 var_z <= 64.75
con_z: var_d - 7 var_z >= -59
Bounds
 var_d free
End
