\ The first example of the simplex method in Chvatal, Linear Programming.
max z = 5x1 + 4x2 + 3x3
s.t. 2x1 + 3x2 + x3 <= 5
     4x1 + x2 + 2x3 <= 11
     3x1 + 4x2 + 2x3 <= 8
     x1, x2, x3 >= 0
