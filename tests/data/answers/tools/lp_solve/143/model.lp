/* source */

/* Objective function */
max: +3 var_q +3 var_d +11 var_z +var_b;

/* Constraints */
con_q: +203 >= -40 var_q +0.5 var_b >= 200;
con_d: +7 var_q +2.25 var_d <= -32;

/* Variable bounds */
-7 <= var_q <= 4;
var_d <= 50;
-2 <= var_z <= 50;

/* Integer definitions */
int var_q;
