objective value:                              70.9875
var_q                                         8.00625 	(obj:-2)
var_d                                              -1 	(obj:1)
var_z                                               8 	(obj:11)
