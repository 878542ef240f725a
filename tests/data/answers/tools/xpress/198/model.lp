\Written from user model (presolvestate=0x680061)
\Problem name: noname                                                           
\FICO Xpress v9.9.1, Community, written 9:33:58, Dec 21, 2026

Maximize
__OBJ___: - 2 var_q + var_d + 11 var_z

Subject To
con_q: var_q + 0.125 var_d + 7 var_z <= 64.75 
          var_q + 0.125 var_d + 7 var_z >= 61.75 
con_d: 0.125 var_q - 0.125 var_d + 0.5 var_z <= 6.25 
con_z: var_d - 7 var_z >= -59 
con_b: 40 var_q - 2.25 var_d <= 333.5 
          40 var_q - 2.25 var_d >= 322.5 
con_m: var_d <= -1 
          var_d >= -8 
con_a: - 0.125 var_z <= 2 
          - 0.125 var_z >= -1 

Bounds
var_d free

End
