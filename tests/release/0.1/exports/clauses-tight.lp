\ v_NAME is the variable NAME.
\ A strict inequality must hold by 1e-04.
Minimize
 nothing: 0 unit + 0 v_a + 0 v_b + 0 v_c
Subject To
 r0: v_c >= 1e-04
 r1: v_a - v_b >= 1e-04
 r2: - v_b >= -0.5
 r3: - v_b + 2 v_c >= -0.5
 r4: v_a - v_b + v_c >= -0.5
 r5: v_a - v_b >= 0.25
 r6: - v_a + v_b >= -0.75
Bounds
 unit = 1
 0 <= v_a <= 1
 0 <= v_b <= 1
 0 <= v_c <= 1
End
