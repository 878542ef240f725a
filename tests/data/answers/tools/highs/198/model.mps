NAME        
OBJSENSE
  MAX
ROWS
 N  Obj     
 L  con_q   
 L  con_d   
 G  con_z   
 L  con_b   
 L  con_m   
 L  con_a   
COLUMNS
    var_q     Obj       -2
    var_q     con_q     1
    var_q     con_d     0.125
    var_q     con_b     40
    var_d     Obj       1
    var_d     con_q     0.125
    var_d     con_d     -0.125
    var_d     con_z     1
    var_d     con_b     -2.25
    var_d     con_m     1
    var_z     Obj       11
    var_z     con_q     7
    var_z     con_d     0.5
    var_z     con_z     -7
    var_z     con_a     -0.125
RHS
    RHS_V     con_q     64.75
    RHS_V     con_d     6.25
    RHS_V     con_z     -59
    RHS_V     con_b     333.5
    RHS_V     con_m     -1
    RHS_V     con_a     2
RANGES
    RANGE     con_q     3
    RANGE     con_b     11
    RANGE     con_m     7
    RANGE     con_a     3
BOUNDS
 FR BOUND     var_d   
ENDATA
