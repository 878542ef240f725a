Feasible solution - objective 0.0
0 var_q 8.0 -0.5
1 var_d 8.0 1.0
2 var_z -6.0 0.0
3 var_b 3.0 7.0
4 var_m 8.0 -1.0
5 var_a -96.0 0.0
