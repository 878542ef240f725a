\ File written by HiGHS .lp file handler
max
 obj: -2 var_q +1 var_d +11 var_z 
st
 con_qlo: +1 var_q +0.125 var_d +7 var_z >= +61.75
 con_qup: +1 var_q +0.125 var_d +7 var_z <= +64.75
 con_d: +0.125 var_q -0.125 var_d +0.5 var_z <= +6.25
 con_z: +1 var_d -7 var_z >= -59
 con_blo: +40 var_q -2.25 var_d >= +322.5
 con_bup: +40 var_q -2.25 var_d <= +333.5
 con_mlo: +1 var_d >= -8
 con_mup: +1 var_d <= -1
 con_alo: -0.125 var_z >= -1
 con_aup: -0.125 var_z <= +2
bounds
 var_d free
end
