c Problem:    
c Rows:       3
c Columns:    18
c Non-zeros:  54
c Status:     INTEGER NON-OPTIMAL
c Objective:  obj = 624 (MAXimum)
c
s mip 3 18 f 624
i 1 498
i 2 466
i 3 444
j 1 1
j 2 1
j 3 0
j 4 1
j 5 0
j 6 0
j 7 1
j 8 0
j 9 1
j 10 1
j 11 1
j 12 1
j 13 0
j 14 1
j 15 0
j 16 0
j 17 1
j 18 0
e o f
