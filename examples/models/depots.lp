\ Which depots to open, and how much each sends to two towns.
Minimize
 cost: 90 open_a + 70 open_b + 60 open_c
     + 2.1 a_east + 3.5 a_west + 3.2 b_east + 1.9 b_west + 2.6 c_east + 2.7 c_west
Subject To
 east: a_east + b_east + c_east >= 35
 west: a_west + b_west + c_west >= 28
 room_a: a_east + a_west - 50 open_a <= 0
 room_b: b_east + b_west - 40 open_b <= 0
 room_c: c_east + c_west - 30 open_c <= 0
Binaries
 open_a open_b open_c
End
