\ SCIP STATISTICS
\   Problem name     : m
\   Variables        : 3 (0 binary, 0 integer, 0 implicit integer, 3 continuous)
\   Constraints      : 6
Maximize
 Obj: -2 x0 +1 x1 +11 x2
Subject to
 c0_lhs: +1 x0 +0.125 x1 +7 x2 >= +61.75
 c0_rhs: +1 x0 +0.125 x1 +7 x2 <= +64.75
 c1: +0.125 x0 -0.125 x1 +0.5 x2 <= +6.25
 c2: +1 x1 -7 x2 >= -59
 c3_lhs: +40 x0 -2.25 x1 >= +322.5
 c3_rhs: +40 x0 -2.25 x1 <= +333.5
 c4_lhs: +1 x1 >= -8
 c4_rhs: +1 x1 <= -1
 c5_lhs: -0.125 x2 >= -1
 c5_rhs: -0.125 x2 <= +2
Bounds
 x1 free
End
