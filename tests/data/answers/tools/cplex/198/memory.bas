* ENCODING=ISO-8859-1
NAME            Iterations 0  Rows 6  Cols 3
 XL var_q     con_b   
 XU var_d     con_m   
 XL var_z     con_a   
ENDATA
