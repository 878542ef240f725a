NAME           
* Written by MOSEK version 11.2.9
OBJSENSE
    MAX
ROWS
 N  obj
 G  con_q
 L  con_d
COLUMNS
    var_q     obj       3
    var_q     con_q     -40
    var_q     con_d     7
    var_d     obj       3
    var_d     con_d     2.25
    var_z     obj       11
    var_b     obj       1
    var_b     con_q     0.5
RHS     
    rhs       con_q     200
    rhs       con_d     -32
RANGES
    ran       con_q     3
BOUNDS
 LI bound     var_q     -7
 UI bound     var_q     4
 UP bound     var_d     50
 LO bound     var_z     -2
 UP bound     var_z     50
ENDATA
