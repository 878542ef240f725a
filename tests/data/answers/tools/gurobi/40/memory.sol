# Solution for model m
# Objective value = 1022
C0(3) -5
C1(4) 0
C2(2) 1
C3(1) 0
C4(1) 0
C5(2) 1
C6(1) 3
C7(1) 1
C8(1) 3
