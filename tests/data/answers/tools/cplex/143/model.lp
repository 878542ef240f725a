\ENCODING=ISO-8859-1
\Problem name: 

Maximize
 obj1: 3 var_q + 3 var_d + 11 var_z + var_b
Subject To
 con_q: - 40 var_q + 0.5 var_b - Rgcon_q  = 200
 con_d: 7 var_q + 2.25 var_d <= -32
Bounds
-7 <= var_q <= 4
 0 <= var_d <= 50
-2 <= var_z <= 50
 0 <= Rgcon_q <= 3
Generals
 var_q 
End
