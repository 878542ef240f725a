Feasible solution - objective 0.0
0 var_q -5.0 3.0
1 var_d 1.3333333333333333 3.0
2 var_z 50.0 11.0
3 var_b 6.0 1.0
