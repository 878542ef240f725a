Optimal - objective value 545.00000000
      0 var_q                 -5               73.666667
      1 var_d          1.3333333                       0
      2 var_z                 50                      11
      3 var_b                  6                       0
