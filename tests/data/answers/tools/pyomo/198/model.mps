* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  total
 G  r_l_con_q_
 L  r_u_con_q_
 L  c_u_con_d_
 G  c_l_con_z_
 G  r_l_con_b_
 L  r_u_con_b_
 G  r_l_con_m_
 L  r_u_con_m_
 G  r_l_con_a_
 L  r_u_con_a_
COLUMNS
     var_q total -2
     var_q r_l_con_q_ 1
     var_q r_u_con_q_ 1
     var_q c_u_con_d_ 0.125
     var_q r_l_con_b_ 40
     var_q r_u_con_b_ 40
     var_d total 1
     var_d r_l_con_q_ 0.125
     var_d r_u_con_q_ 0.125
     var_d c_u_con_d_ -0.125
     var_d c_l_con_z_ 1
     var_d r_l_con_b_ -2.25
     var_d r_u_con_b_ -2.25
     var_d r_l_con_m_ 1
     var_d r_u_con_m_ 1
     var_z total 11
     var_z r_l_con_q_ 7
     var_z r_u_con_q_ 7
     var_z c_u_con_d_ 0.5
     var_z c_l_con_z_ -7
     var_z r_l_con_a_ -0.125
     var_z r_u_con_a_ -0.125
RHS
     RHS r_l_con_q_ 61.75
     RHS r_u_con_q_ 64.75
     RHS c_u_con_d_ 6.25
     RHS c_l_con_z_ -59
     RHS r_l_con_b_ 322.5
     RHS r_u_con_b_ 333.5
     RHS r_l_con_m_ -8
     RHS r_u_con_m_ -1
     RHS r_l_con_a_ -1
     RHS r_u_con_a_ 2
BOUNDS
 LO BOUND var_q 0
 FR BOUND var_d
 LO BOUND var_z 0
ENDATA
