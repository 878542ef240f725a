\ The example of artificial variables in Taha, Operations Research: An Introduction.
min z = 4x1 + x2
s.t. e: 3x1 + x2 = 3
     g: 4x1 + 3x2 >= 6
     l: x1 + 2x2 <= 4
     x1, x2 >= 0
