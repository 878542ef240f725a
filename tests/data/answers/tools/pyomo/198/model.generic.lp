\* Source Pyomo model name=unknown *\

max 
x1:
-2 x2
+1 x3
+11 x4

s.t.

r_l_x5_:
+1 x2
+0.125 x3
+7 x4
>= 61.75

r_u_x5_:
+1 x2
+0.125 x3
+7 x4
<= 64.75

c_u_x6_:
+0.125 x2
-0.125 x3
+0.5 x4
<= 6.25

c_l_x7_:
+1 x3
-7 x4
>= -59

r_l_x8_:
+40 x2
-2.25 x3
>= 322.5

r_u_x8_:
+40 x2
-2.25 x3
<= 333.5

r_l_x9_:
+1 x3
>= -8

r_u_x9_:
+1 x3
<= -1

r_l_x10_:
-0.125 x4
>= -1.0

r_u_x10_:
-0.125 x4
<= 2.0

bounds
   0 <= x2 <= +inf
   -inf <= x3 <= +inf
   0 <= x4 <= +inf
end
