Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                  -7            4           -5               Integer     var_q
        1                   0           50      1.33333               Continuous  var_d
        2                  -2           50           50               Continuous  var_z
        3                   0          inf            6               Continuous  var_b
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                 200          203          203               con_q
        1                -inf          -32          -32               con_d

Model status: Optimal

Objective value: 545
Objective bound: 545
MIP rel gap: 0%
