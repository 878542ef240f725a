\ Model m
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  - 2 var_q + var_d + 11 var_z
Subject To
 con_q: var_q + 0.125 var_d + 7 var_z + Rgcon_q = 64.75
 con_d: 0.125 var_q - 0.125 var_d + 0.5 var_z <= 6.25
 con_z: var_d - 7 var_z >= -59
 con_b: 40 var_q - 2.25 var_d + Rgcon_b = 333.5
 con_m: var_d + Rgcon_m = -1
 con_a: - 0.125 var_z + Rgcon_a = 2
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 var_d free
 Rgcon_q <= 3
 Rgcon_b <= 11
 Rgcon_m <= 7
 Rgcon_a <= 3
End
