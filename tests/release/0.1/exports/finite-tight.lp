\ v_NAME is the variable NAME.
Minimize
 nothing: 0 unit + 0 v_x + 0 h1
Subject To
 r0: 3 v_x - h1 = 0
 r1: v_x >= 0.5
 r2: - v_x >= -0.5
Bounds
 unit = 1
 0 <= v_x <= 1
 0 <= h1 <= 3
General
 h1
End
