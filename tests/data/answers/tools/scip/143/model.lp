\ SCIP STATISTICS
\   Problem name     : m
\   Variables        : 4 (0 binary, 1 integer, 0 implicit integer, 3 continuous)
\   Constraints      : 2
Maximize
 Obj: +3 var_q +3 var_d +11 var_z +1 var_b
Subject to
 con_q_lhs: -40 var_q +0.5 var_b >= +200
 con_q_rhs: -40 var_q +0.5 var_b <= +203
 con_d: +7 var_q +2.25 var_d <= -32
Bounds
 -7 <= var_q <= 4
 0 <= var_d <= 50
 -2 <= var_z <= 50
Generals
 var_q
End
