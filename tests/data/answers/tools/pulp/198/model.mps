*SENSE:Maximize
NAME          m
ROWS
 N  OBJ
 G  con_q
 L  con_q_2
 L  con_d
 G  con_z
 G  con_b
 L  con_b_2
 G  con_m
 L  con_m_2
 G  con_a
 L  con_a_2
COLUMNS
    var_d     con_q      1.250000000000e-01
    var_d     con_q_2    1.250000000000e-01
    var_d     con_d     -1.250000000000e-01
    var_d     con_z      1.000000000000e+00
    var_d     con_b     -2.250000000000e+00
    var_d     con_b_2   -2.250000000000e+00
    var_d     con_m      1.000000000000e+00
    var_d     con_m_2    1.000000000000e+00
    var_d     OBJ        1.000000000000e+00
    var_q     con_q      1.000000000000e+00
    var_q     con_q_2    1.000000000000e+00
    var_q     con_d      1.250000000000e-01
    var_q     con_b      4.000000000000e+01
    var_q     con_b_2    4.000000000000e+01
    var_q     OBJ       -2.000000000000e+00
    var_z     con_q      7.000000000000e+00
    var_z     con_q_2    7.000000000000e+00
    var_z     con_d      5.000000000000e-01
    var_z     con_z     -7.000000000000e+00
    var_z     con_a     -1.250000000000e-01
    var_z     con_a_2   -1.250000000000e-01
    var_z     OBJ        1.100000000000e+01
RHS
    RHS       con_q      6.175000000000e+01
    RHS       con_q_2    6.475000000000e+01
    RHS       con_d      6.250000000000e+00
    RHS       con_z     -5.900000000000e+01
    RHS       con_b      3.225000000000e+02
    RHS       con_b_2    3.335000000000e+02
    RHS       con_m     -8.000000000000e+00
    RHS       con_m_2   -1.000000000000e+00
    RHS       con_a     -1.000000000000e+00
    RHS       con_a_2    2.000000000000e+00
BOUNDS
 FR BND       var_d   
ENDATA
