Feasible solution - objective 0.0
0 var_q 8.00625 -2.0
1 var_d -1.0 1.0
2 var_z 8.0 11.0
