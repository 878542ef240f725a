c Problem:    
c Rows:       7
c Columns:    3
c Non-zeros:  15
c Status:     OPTIMAL
c Objective:  70.9875 (MAXimum)
c
s bas 7 3 f f 70.9875
i 1 b 63.88125 0
i 2 b 5.12578125 0
i 3 b -57 0
i 4 l 322.5 -0.05
i 5 u -1 0.8875
i 6 l -1 -88
i 7 b 70.9875 0
j 1 b 8.00625 0
j 2 b -1 0
j 3 b 8 0
e o f
