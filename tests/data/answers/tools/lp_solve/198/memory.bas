NAME          source Rows 6 Cols 3 Iters 4
 XU var_q     con_b   
 XU var_d     con_m   
 XU var_z     con_a   
ENDATA
