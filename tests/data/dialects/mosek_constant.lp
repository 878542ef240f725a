\ Created by MOSEK version 11.2.9
minimize
 OBJ:  + 3 b + e - 2 c + 3
subject to
 e:  + b + 2 e - c >= -9.5
 cap:  - e + c <= 8.5
 lim:  - b + e <= 11.5
 low:  + e >= -20
bounds
 0 <= b <= +infinity
 0 <= e <= 5
 0 <= c <= 4
general
  e
end
