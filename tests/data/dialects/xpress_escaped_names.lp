\Written from user model (presolvestate=0x680061)
\Names escaped using: @

\Problem name: noname                                                           
\FICO Xpress v9.9.1, Community, written 9:43:41, Dec 21, 2026

Minimize
__OBJ___: - x@5B1,@2D2@5D + 3 b - 2 c

Subject To
need: 2 x@5B1,@2D2@5D + b - c >= -9.5 
rx@5B1,@2D2@5D: x@5B1,@2D2@5D + c <= 8.5 
lim: x@5B1,@2D2@5D - b <= 11.5 
low: x@5B1,@2D2@5D >= -20 

Bounds
x@5B1,@2D2@5D = 1 
c <= 4 

End
