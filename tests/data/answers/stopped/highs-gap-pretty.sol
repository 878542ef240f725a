Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0            1           -0               Integer     x0
        1                   0            1            1               Integer     x1
        2                   0            1           -0               Integer     x2
        3                   0            1           -0               Integer     x3
        4                   0            1           -0               Integer     x4
        5                   0            1           -0               Integer     x5
        6                   0            1            1               Integer     x6
        7                   0            1            1               Integer     x7
        8                   0            1            1               Integer     x8
        9                   0            1            1               Integer     x9
       10                   0            1            1               Integer     x10
       11                   0            1            1               Integer     x11
       12                   0            1           -0               Integer     x12
       13                   0            1           -0               Integer     x13
       14                   0            1           -0               Integer     x14
       15                   0            1            1               Integer     x15
       16                   0            1            1               Integer     x16
       17                   0            1           -0               Integer     x17
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                -inf          535          518               cap0
        1                -inf          502          485               cap1
        2                -inf          470          438               cap2

Model status: Optimal

Objective value: 618
Objective bound: 666
MIP rel gap: 7.77%
