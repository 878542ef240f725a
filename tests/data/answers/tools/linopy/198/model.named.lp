max

obj:

-2.0 var_q#0
+1.0 var_d#1
+11.0 var_z#2


s.t.

con_q#0:
+1.0 var_q#0
+0.125 var_d#1
+7.0 var_z#2
>= 61.75
con_q_2#1:
+1.0 var_q#0
+0.125 var_d#1
+7.0 var_z#2
<= 64.75
con_d#2:
+0.125 var_q#0
-0.125 var_d#1
+0.5 var_z#2
<= 6.25
con_z#3:
+1.0 var_d#1
-7.0 var_z#2
>= -59.0
con_b#4:
+40.0 var_q#0
-2.25 var_d#1
>= 322.5
con_b_2#5:
+40.0 var_q#0
-2.25 var_d#1
<= 333.5
con_m#6:
+1.0 var_d#1
>= -8.0
con_m_2#7:
+1.0 var_d#1
<= -1.0
con_a#8:
-0.125 var_z#2
>= -1.0
con_a_2#9:
-0.125 var_z#2
<= 2.0


bounds

+0.0 <=  var_q#0 <= +inf
-inf <=  var_d#1 <= +inf
+0.0 <=  var_z#2 <= +inf
end
