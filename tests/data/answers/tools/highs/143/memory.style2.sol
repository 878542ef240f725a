c Problem:    
c Rows:       3
c Columns:    4
c Non-zeros:  8
c Status:     INTEGER OPTIMAL
c Objective:  545 (MAXimum)
c
s mip 3 4 o 545
i 1 203
i 2 -32
i 3 545
j 1 -5
j 2 1.3333333333333
j 3 50
j 4 6
e o f
