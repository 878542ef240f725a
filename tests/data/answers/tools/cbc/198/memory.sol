Optimal - objective value 70.98750000
      0 var_q            8.00625                       0
      1 var_d                 -1           -1.110223e-16
      2 var_z                  8                       0
