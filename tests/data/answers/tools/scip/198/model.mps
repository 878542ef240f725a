* SCIP STATISTICS
*   Problem name     : m
*   Variables        : 3 (0 binary, 0 integer, 0 implicit integer, 3 continuous)
*   Constraints      : 6
NAME          m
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
    var_q     Obj                             -2  con_d                        0.125 
    var_q     con_q                            1  con_b                           40 
    var_d     con_d                       -0.125  con_q                        0.125 
    var_d     con_b                        -2.25  con_m                            1 
    var_d     con_z                            1  Obj                              1 
    var_z     con_q                            7  con_z                           -7 
    var_z     Obj                             11  con_d                          0.5 
    var_z     con_a                       -0.125 
RHS
    RHS       con_q                        64.75  con_d                         6.25 
    RHS       con_z                          -59  con_b                        333.5 
    RHS       con_m                           -1  con_a                            2 
RANGES
    RANGE     con_q                            3  con_b                           11 
    RANGE     con_m                            7  con_a                            3 
BOUNDS
 PL Bound     var_q                              
 FR Bound     var_d                              
 PL Bound     var_z                              
ENDATA