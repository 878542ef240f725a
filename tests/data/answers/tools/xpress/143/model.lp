\Written from user model (presolvestate=0x680061)
\Problem name: noname                                                           
\FICO Xpress v9.9.1, Community, written 9:33:15, Dec 21, 2026

Maximize
__OBJ___: 3 var_q + 3 var_d + 11 var_z + var_b

Subject To
con_q: - 40 var_q + 0.5 var_b <= 203 
          - 40 var_q + 0.5 var_b >= 200 
con_d: 7 var_q + 2.25 var_d <= -32 

Bounds
-7 <= var_q <= 4 
var_d <= 50 
-2 <= var_z <= 50 

Generals
var_q 

End
