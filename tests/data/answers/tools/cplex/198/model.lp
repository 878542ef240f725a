\ENCODING=ISO-8859-1
\Problem name: 

Maximize
 obj1: - 2 var_q + var_d + 11 var_z
Subject To
 con_q: var_q + 0.125 var_d + 7 var_z - Rgcon_q  = 61.75
 con_d: 0.125 var_q - 0.125 var_d + 0.5 var_z <= 6.25
 con_z: var_d - 7 var_z >= -59
 con_b: 40 var_q - 2.25 var_d - Rgcon_b  = 322.5
 con_m: var_d - Rgcon_m  = -8
 con_a: - 0.125 var_z - Rgcon_a  = -1
Bounds
      var_d Free
 0 <= Rgcon_q <= 3
 0 <= Rgcon_b <= 11
 0 <= Rgcon_m <= 7
 0 <= Rgcon_a <= 3
End
