* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  x4
 G  r_l_x5_
 L  r_u_x5_
 L  c_u_x6_
 G  c_l_x7_
 G  r_l_x8_
 L  r_u_x8_
 G  r_l_x9_
 L  r_u_x9_
 G  r_l_x10_
 L  r_u_x10_
COLUMNS
     x1 x4 -2
     x1 r_l_x5_ 1
     x1 r_u_x5_ 1
     x1 c_u_x6_ 0.125
     x1 r_l_x8_ 40
     x1 r_u_x8_ 40
     x2 x4 1
     x2 r_l_x5_ 0.125
     x2 r_u_x5_ 0.125
     x2 c_u_x6_ -0.125
     x2 c_l_x7_ 1
     x2 r_l_x8_ -2.25
     x2 r_u_x8_ -2.25
     x2 r_l_x9_ 1
     x2 r_u_x9_ 1
     x3 x4 11
     x3 r_l_x5_ 7
     x3 r_u_x5_ 7
     x3 c_u_x6_ 0.5
     x3 c_l_x7_ -7
     x3 r_l_x10_ -0.125
     x3 r_u_x10_ -0.125
RHS
     RHS r_l_x5_ 61.75
     RHS r_u_x5_ 64.75
     RHS c_u_x6_ 6.25
     RHS c_l_x7_ -59
     RHS r_l_x8_ 322.5
     RHS r_u_x8_ 333.5
     RHS r_l_x9_ -8
     RHS r_u_x9_ -1
     RHS r_l_x10_ -1
     RHS r_u_x10_ 2
BOUNDS
 LO BOUND x1 0
 FR BOUND x2
 LO BOUND x3 0
ENDATA
