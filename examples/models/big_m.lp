\ Two plants can be opened to meet a demand; 1e8 stands for "no limit once open".
Minimize
 cost: 500 open_north + 800 open_south + 4 north + 2 south + 9 bought
Subject To
 demand: north + south + bought >= 60
 link_north: north - 100000000 open_north <= 0
 link_south: south - 100000000 open_south <= 0
Binaries
 open_north open_south
End
