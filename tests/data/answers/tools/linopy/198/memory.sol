Model status
Optimal

# Primal solution values
Feasible
Objective 70.9875
# Columns 3
x0 8.00625
x1 -1
x2 8
# Rows 10
c0 63.88125
c1 63.88125
c2 5.12578125
c3 -57
c4 322.5
c5 322.5
c6 -1
c7 -1
c8 -1
c9 -1

# Dual solution values
Feasible
# Columns 3
x0 0
x1 0
x2 0
# Rows 10
c0 0
c1 0
c2 0
c3 0
c4 -0.05
c5 0
c6 0
c7 0.8875
c8 -88
c9 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 3
x0 1
x1 1
x2 1
# Rows 10
c0 1
c1 1
c2 1
c3 1
c4 0
c5 1
c6 1
c7 2
c8 0
c9 1
