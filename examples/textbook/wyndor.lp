\ The Wyndor Glass problem, from Hillier and Lieberman, Introduction to Operations Research.
max z = 3x1 + 5x2
s.t. plant1: x1 <= 4
     plant2: 2x2 <= 12
     plant3: 3x1 + 2x2 <= 18
     x1, x2 >= 0
