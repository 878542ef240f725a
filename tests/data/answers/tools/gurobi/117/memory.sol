# Solution for model m
# Objective value = 1016.75
C0(2) 9
C1(3) 120.5
C2(3) 53
C3(3) 9
