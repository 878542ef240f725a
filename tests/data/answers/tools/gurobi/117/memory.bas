NAME m 4 Variables 3 Constraints
 XL C1(3)     c0      
 UL C0(2)   
 UL C2(3)   
 UL C3(3)   
ENDATA
