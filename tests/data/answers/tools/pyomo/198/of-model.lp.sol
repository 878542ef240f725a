c Problem:    
c Rows:       10
c Columns:    3
c Non-zeros:  19
c Status:     OPTIMAL
c Objective:  total = 70.9875 (MAXimum)
c
s bas 10 3 f f 70.9875
i 1 b 63.88125 0
i 2 b 63.88125 0
i 3 b 5.12578125 0
i 4 b -57 0
i 5 l 322.5 -0.05
i 6 b 322.5 0
i 7 b -1 0
i 8 u -1 0.8875
i 9 l -1 -88
i 10 b -1 0
j 1 b 8.00625 0
j 2 b -1 0
j 3 b 8 0
e o f
