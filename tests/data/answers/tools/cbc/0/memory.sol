Optimal - objective value -26.08750000
      0 var_q                 -5          -2.6714742e-16
      1 var_d                 -2                       0
      2 var_z                  0                       0
      3 var_b               2.85                       0
      4 var_m                  1               123.43203
      5 var_a                -42                   0.125
