NAME source FREE
OBJSENSE
 MAX
ROWS
 N obj
 G con_q
 L con_d
 G con_z
 L con_b
 G con_m
 L con_a
COLUMNS
 var_q obj -2
 var_q con_q 1
 var_q con_d 0.125
 var_q con_b 40
 var_d obj 1
 var_d con_q 0.125
 var_d con_d -0.125
 var_d con_z 1
 var_d con_b -2.25
 var_d con_m 1
 var_z obj 11
 var_z con_q 7
 var_z con_d 0.5
 var_z con_z -7
 var_z con_a -0.125
RHS
 rhs obj 0
 rhs con_q 61.75
 rhs con_d 6.25
 rhs con_z -59
 rhs con_b 333.5
 rhs con_m -8
 rhs con_a 2.0
RANGES
 rng con_q 3.0
 rng con_b 11.0
 rng con_m 7
 rng con_a 3.0
BOUNDS
 LO bnd var_q 0
 MI bnd var_d
 LO bnd var_z 0
ENDATA
