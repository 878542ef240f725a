* Problem:    source
* Class:      LP
* Rows:       6
* Columns:    3
* Non-zeros:  12
* Format:     Free MPS
*
NAME source
ROWS
 N R0000000
 E con_q
 L con_d
 G con_z
 E con_b
 E con_m
 E con_a
COLUMNS
 var_q R0000000 -2 con_q 1
 var_q con_d 0.125 con_b 40
 var_d R0000000 1 con_q 0.125
 var_d con_d -0.125 con_z 1
 var_d con_b -2.25 con_m 1
 var_z R0000000 11 con_q 7
 var_z con_d 0.5 con_z -7
 var_z con_a -0.125
RHS
 RHS1 con_q 61.75 con_d 6.25
 RHS1 con_z -59 con_b 322.5
 RHS1 con_m -8 con_a -1
RANGES
 RNG1 con_q 3 con_b 11
 RNG1 con_m 7 con_a 3
BOUNDS
 FR BND1 var_d
ENDATA
