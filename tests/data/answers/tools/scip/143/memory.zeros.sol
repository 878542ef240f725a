objective value:                                  545
var_q                                              -5 	(obj:3)
var_d                                1.33333333333333 	(obj:3)
var_z                                              50 	(obj:11)
var_b                                               6 	(obj:1)
