Problem:    
Rows:       3
Columns:    4 (1 integer, 0 binary)
Non-zeros:  8
Status:     INTEGER OPTIMAL
Objective:  545 (MAXimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 con_q                     203           200           203 
     2 con_d                     -32                         -32 
     3                           545                             

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 var_q        *             -5            -7             4 
     2 var_d                 1.33333             0            50 
     3 var_z                      50            -2            50 
     4 var_b                       6             0               

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
