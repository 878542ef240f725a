Optimal - objective value 70.98750000
      0 con_q           63.88125                      -0
      1 con_d          5.1257813                      -0
      2 con_z                -57                      -0
      3 con_b              322.5                   -0.05
      4 con_m                 -1                  0.8875
      5 con_a                 -1                     -88
      0 var_q            8.00625                       0
      1 var_d                 -1           -1.110223e-16
      2 var_z                  8                       0
