* FICO Xpress v9.9.1, Community, written 9:33:58, Dec 21, 2026
* Written from user model (presolvestate=0x680061)
NAME          noname
OBJSENSE  MAXIMIZE
ROWS
 N  __OBJ___
 L  con_q   
 L  con_d   
 G  con_z   
 L  con_b   
 L  con_m   
 L  con_a   
COLUMNS
    var_q     __OBJ___  -2
    var_q     con_q     1
    var_q     con_d     0.125
    var_q     con_b     40
    var_d     __OBJ___  1
    var_d     con_q     0.125
    var_d     con_d     -0.125
    var_d     con_z     1
    var_d     con_b     -2.25
    var_d     con_m     1
    var_z     __OBJ___  11
    var_z     con_q     7
    var_z     con_d     0.5
    var_z     con_z     -7
    var_z     con_a     -0.125
RHS
    RHS00001  con_q     64.75
    RHS00001  con_d     6.25
    RHS00001  con_z     -59
    RHS00001  con_b     333.5
    RHS00001  con_m     -1
    RHS00001  con_a     2
RANGES
    RNG00001  con_q     3
    RNG00001  con_b     11
    RNG00001  con_m     7
    RNG00001  con_a     3
BOUNDS
 FR BND00001  var_d   
ENDATA
