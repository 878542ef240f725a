NAME          source       VALUES
 XL var_q          con_b     8.00625     
 XU var_d          con_m      -1.        
 XL var_z          con_a     8.          
ENDATA
