\ v_NAME is the variable NAME.
\ A strict inequality must hold by 1e-04.
Minimize
 nothing: 0 unit + 0 v_x + 0 v_y + 0 v_z
Subject To
 r0: - v_z >= -0.9999
 r1: v_x - v_y >= -0.9999
 r2: - v_x + v_y >= -0.9999
 r3: - v_x - v_y - v_z >= -0.95
 r4: v_x + v_z >= 0.7
 r5: v_y + v_z >= 0.7
 r6: v_x + v_y >= 0.7
Bounds
 unit = 1
 0 <= v_x <= 1
 0 <= v_y <= 1
 0 <= v_z <= 1
End
