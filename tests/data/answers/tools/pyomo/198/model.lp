\* Source Pyomo model name=unknown *\

max 
total:
-2 var_q
+1 var_d
+11 var_z

s.t.

r_l_con_q_:
+1 var_q
+0.125 var_d
+7 var_z
>= 61.75

r_u_con_q_:
+1 var_q
+0.125 var_d
+7 var_z
<= 64.75

c_u_con_d_:
+0.125 var_q
-0.125 var_d
+0.5 var_z
<= 6.25

c_l_con_z_:
+1 var_d
-7 var_z
>= -59

r_l_con_b_:
+40 var_q
-2.25 var_d
>= 322.5

r_u_con_b_:
+40 var_q
-2.25 var_d
<= 333.5

r_l_con_m_:
+1 var_d
>= -8

r_u_con_m_:
+1 var_d
<= -1

r_l_con_a_:
-0.125 var_z
>= -1.0

r_u_con_a_:
-0.125 var_z
<= 2.0

bounds
   0 <= var_q <= +inf
   -inf <= var_d <= +inf
   0 <= var_z <= +inf
end
