\ File written by HiGHS .lp file handler
max
 obj: +3 var_q +3 var_d +11 var_z +1 var_b 
st
 con_qlo: -40 var_q +0.5 var_b >= +200
 con_qup: -40 var_q +0.5 var_b <= +203
 con_d: +7 var_q +2.25 var_d <= -32
bounds
 -7 <= var_q <= 4
 var_d <= 50
 -2 <= var_z <= 50
bin
gen
 var_q
semi
end
