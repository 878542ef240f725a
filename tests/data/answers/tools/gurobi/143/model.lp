\ Model m
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  3 var_q + 3 var_d + 11 var_z + var_b
Subject To
 con_q: - 40 var_q + 0.5 var_b + Rgcon_q = 203
 con_d: 7 var_q + 2.25 var_d <= -32
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 -7 <= var_q <= 4
 var_d <= 50
 -2 <= var_z <= 50
 Rgcon_q <= 3
Generals
 var_q
End
