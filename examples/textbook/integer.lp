\ The example of branch and bound in Taha, Operations Research: An Introduction.
max z = 5x1 + 4x2
s.t. x1 + x2 <= 5
     10x1 + 6x2 <= 45
     x1, x2 >= 0
general x1 x2
