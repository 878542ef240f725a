NAME        
OBJSENSE
  MAX
ROWS
 N  Obj     
 G  c0      
 L  c1      
 L  c2      
 G  c3      
 G  c4      
 L  c5      
 G  c6      
 L  c7      
 G  c8      
 L  c9      
COLUMNS
    x0        Obj       -2
    x0        c0        1
    x0        c1        1
    x0        c2        0.125
    x0        c4        40
    x0        c5        40
    x1        Obj       1
    x1        c0        0.125
    x1        c1        0.125
    x1        c2        -0.125
    x1        c3        1
    x1        c4        -2.25
    x1        c5        -2.25
    x1        c6        1
    x1        c7        1
    x2        Obj       11
    x2        c0        7
    x2        c1        7
    x2        c2        0.5
    x2        c3        -7
    x2        c8        -0.125
    x2        c9        -0.125
RHS
    RHS_V     c0        61.75
    RHS_V     c1        64.75
    RHS_V     c2        6.25
    RHS_V     c3        -59
    RHS_V     c4        322.5
    RHS_V     c5        333.5
    RHS_V     c6        -8
    RHS_V     c7        -1
    RHS_V     c8        -1
    RHS_V     c9        2
BOUNDS
 FR BOUND     x1      
ENDATA
