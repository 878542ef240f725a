\ SCIP STATISTICS
\   Problem name     : m
\   Variables        : 3 (0 binary, 0 integer, 0 implicit integer, 3 continuous)
\   Constraints      : 6
Maximize
 Obj: -2 var_q +1 var_d +11 var_z
Subject to
 con_q_lhs: +1 var_q +0.125 var_d +7 var_z >= +61.75
 con_q_rhs: +1 var_q +0.125 var_d +7 var_z <= +64.75
 con_d: +0.125 var_q -0.125 var_d +0.5 var_z <= +6.25
 con_z: +1 var_d -7 var_z >= -59
 con_b_lhs: +40 var_q -2.25 var_d >= +322.5
 con_b_rhs: +40 var_q -2.25 var_d <= +333.5
 con_m_lhs: +1 var_d >= -8
 con_m_rhs: +1 var_d <= -1
 con_a_lhs: -0.125 var_z >= -1
 con_a_rhs: -0.125 var_z <= +2
Bounds
 var_d free
End
