NAME                : 
PROBLEM STATUS      : UNKNOWN
SOLUTION STATUS     : OPTIMAL
OBJECTIVE NAME      : obj
PRIMAL OBJECTIVE    : 70.9875                 
DUAL OBJECTIVE      : 70.9875                 

CONSTRAINTS
INDEX      NAME                    AT ACTIVITY                 LOWER LIMIT        UPPER LIMIT        DUAL LOWER               DUAL UPPER              
0          con_q                   BS 63.88125                 61.75              64.75              0                        -0                      
1          con_d                   BS 5.12578125               NONE               6.25               0                        -0                      
2          con_z                   BS -57                      -59                NONE               0                        -0                      
3          con_b                   LL 322.5                    322.5              333.5              -0.05                    0                       
4          con_m                   UL -1                       -8                 -1                 0                        -0.8875                 
5          con_a                   LL -1                       -1                 2                  -88                      0                       

VARIABLES
INDEX      NAME                    AT ACTIVITY                 LOWER LIMIT        UPPER LIMIT        DUAL LOWER               DUAL UPPER              
0          var_q                   BS 8.00625                  0                  NONE               0                        0                       
1          var_d                   BS -1                       NONE               NONE               0                        0                       
2          var_z                   BS 8                        0                  NONE               0                        0                       
