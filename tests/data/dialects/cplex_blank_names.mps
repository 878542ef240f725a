* ENCODING=ISO-8859-1
NAME          
ROWS
 N  obj1    
 G  need    
 L  rx[a b] 
 L  lim     
 G  low     
COLUMNS
    x[a b]    obj1                          2.5
    x[a b]    need                            1
    x[a b]    rx[a b]                         1
    x[a b]    lim                             1
    x[a b]    low                             1
    b         obj1                            3
    b         need                            1
    b         lim                            -1
    c         obj1                           -2
    c         need                           -1
    c         rx[a b]                         1
RHS
    rhs       need                         -9.5
    rhs       rx[a b]                       8.5
    rhs       lim                          11.5
    rhs       low                           -20
BOUNDS
 LO bnd       x[a b]                         -4
 UP bnd       c                               4
ENDATA
