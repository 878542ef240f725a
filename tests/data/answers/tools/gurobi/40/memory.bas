NAME m 9 Variables 6 Constraints
 XL C0(3)     c0      
 XL C1(4)     c1      
 XL C3(1)     c2      
 XL C5(2)     c3      
 XL C6(1)     c4      
 XL C8(1)     c5      
 UL C7(1)   
ENDATA
