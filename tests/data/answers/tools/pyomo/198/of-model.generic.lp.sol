Optimal - objective value 70.98750000
      0 x2               8.00625                       0
      1 x3                    -1           -1.110223e-16
      2 x4                     8                       0
