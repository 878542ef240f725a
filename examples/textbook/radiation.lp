\ The radiation therapy problem, from Hillier and Lieberman, Introduction to Operations Research.
min z = 0.4x1 + 0.5x2
s.t. critical: 0.3x1 + 0.1x2 <= 2.7
     tumor: 0.5x1 + 0.5x2 = 6
     center: 0.6x1 + 0.4x2 >= 6
     x1, x2 >= 0
