NAME m
OBJSENSE MAX
ROWS
 N  OBJ
 E  con_q   
 L  con_d   
 G  con_z   
 E  con_b   
 E  con_m   
 E  con_a   
COLUMNS
    var_q     OBJ       -2
    var_q     con_q     1
    var_q     con_d     0.125
    var_q     con_b     40
    var_d     OBJ       1
    var_d     con_q     0.125
    var_d     con_d     -0.125
    var_d     con_z     1
    var_d     con_b     -2.25
    var_d     con_m     1
    var_z     OBJ       11
    var_z     con_q     7
    var_z     con_d     0.5
    var_z     con_z     -7
    var_z     con_a     -0.125
    Rgcon_q   con_q     1
    Rgcon_b   con_b     1
    Rgcon_m   con_m     1
    Rgcon_a   con_a     1
RHS
    RHS1      con_q     64.75
    RHS1      con_d     6.25
    RHS1      con_z     -59
    RHS1      con_b     333.5
    RHS1      con_m     -1
    RHS1      con_a     2
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 FR BND1      var_d   
 UP BND1      Rgcon_q   3
 UP BND1      Rgcon_b   11
 UP BND1      Rgcon_m   7
 UP BND1      Rgcon_a   3
ENDATA
