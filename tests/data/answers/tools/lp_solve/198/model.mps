*<meta creator='lp_solve v5.5'>
*<meta rows=6>
*<meta columns=3>
*<meta equalities=0>
*<meta integers=0>
*<meta origsense='MAX'>
*
NAME          source  
OBJSENSE
 MAX
ROWS
 N  obj     
 G  con_q   
 L  con_d   
 G  con_z   
 L  con_b   
 G  con_m   
 L  con_a   
COLUMNS
    var_q     obj       -2.000000000   con_q     1.0000000000
    var_q     con_d     0.1250000000   con_b     40.000000000
    var_d     obj       1.0000000000   con_q     0.1250000000
    var_d     con_d     -0.125000000   con_z     1.0000000000
    var_d     con_b     -2.250000000   con_m     1.0000000000
    var_z     obj       11.000000000   con_q     7.0000000000
    var_z     con_d     0.5000000000   con_z     -7.000000000
    var_z     con_a     -0.125000000
RHS
    RHS       con_q     61.750000000   con_d     6.2500000000
    RHS       con_z     -59.00000000   con_b     333.50000000
    RHS       con_m     -8.000000000   con_a     2.0000000000
RANGES
    RGS       con_q     3.0000000000   con_b     11.000000000
    RGS       con_m     7.0000000000   con_a     3.0000000000
BOUNDS
 FR BND       var_d   
ENDATA
