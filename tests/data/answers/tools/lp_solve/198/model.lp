/* source */

/* Objective function */
max: -2 var_q +var_d +11 var_z;

/* Constraints */
con_q: +64.75 >= +var_q +0.125 var_d +7 var_z >= 61.75;
con_d: +0.125 var_q -0.125 var_d +0.5 var_z <= 6.25;
con_z: +var_d -7 var_z >= -59;
con_b: +322.5 <= +40 var_q -2.25 var_d <= 333.5;
con_m: -1 >= +var_d >= -8;
con_a: -1 <= -0.125 var_z <= 2;

/* Variable bounds */
var_d >= -Inf;
