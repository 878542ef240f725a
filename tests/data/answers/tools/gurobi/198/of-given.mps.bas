NAME source 7 Variables 6 Constraints
 XL var_q     con_q   
 XL var_d     con_b   
 XL var_z     con_m   
 XL MPS_Rgcon_q  con_a   
 UL MPS_Rgcon_b
 UL MPS_Rgcon_m
 UL MPS_Rgcon_a
ENDATA
