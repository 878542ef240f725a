NAME m 7 Variables 6 Constraints
 XL var_q     con_q   
 XL var_d     con_b   
 XL var_z     con_m   
 XL Rgcon_q   con_a   
 UL Rgcon_b 
 UL Rgcon_a 
ENDATA
