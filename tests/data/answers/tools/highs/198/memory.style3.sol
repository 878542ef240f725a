Problem:    
Rows:       7
Columns:    3
Non-zeros:  15
Status:     OPTIMAL
Objective:  70.9875 (MAXimum)

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 con_q        B        63.8813         61.75         64.75 
     2 con_d        B        5.12578                        6.25 
     3 con_z        B            -57           -59               
     4 con_b        NL         322.5         322.5         333.5         -0.05 
     5 con_m        NU            -1            -8            -1        0.8875 
     6 con_a        NL            -1            -1             2           -88 
     7              B        70.9875                             

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 var_q        B        8.00625             0               
     2 var_d        B             -1                             
     3 var_z        B              8             0               

Karush-Kuhn-Tucker optimality conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.DE: max.abs.err = 0.00e+00 on column 0
        max.rel.err = 0.00e+00 on column 0
        High quality

KKT.DB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
