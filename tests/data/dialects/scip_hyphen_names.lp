\ SCIP STATISTICS
\   Problem name     : m
\   Variables        : 3 (0 binary, 0 integer, 0 implicit integer, 3 continuous)
\   Constraints      : 4
Minimize
 Obj: +1 North-East +3 b -2 c
Subject to
 need: +2 North-East +1 b -1 c >= -9.5
 rNorth-East: +1 North-East +1 c <= +8.5
 lim: +1 North-East -1 b <= +11.5
 low: +1 North-East >= -20
Bounds
 0 <= c <= 4
End
