c Problem:    source
c Rows:       2
c Columns:    4
c Non-zeros:  4
c Status:     INTEGER OPTIMAL
c Objective:  obj = 545 (MAXimum)
c
s mip 2 4 o 545
i 1 203
i 2 -32
j 1 -5
j 2 1.33333333333333
j 3 50
j 4 6
e o f
