Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0          inf      8.00625           -0  var_q
        1     BS         -inf          inf           -1           -0  var_d
        2     BS            0          inf            8           -0  var_z
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS        61.75        64.75      63.8813            0  con_q
        1     BS         -inf         6.25      5.12578            0  con_d
        2     BS          -59          inf          -57            0  con_z
        3     LB        322.5        333.5        322.5        -0.05  con_b
        4     UB           -8           -1           -1       0.8875  con_m
        5     LB           -1            2           -1          -88  con_a

Model status: Optimal

Objective value: 70.9875
