\ v_NAME is the variable NAME.
Minimize
 nothing: 0 unit + 0 v_x + 0 v_y + 0 t3 + 0 t7 + 0 b4 + 0 h5 + 0 t10 + 0 h7
Subject To
 r0: t3 + [ - v_x ^2 ] = 0
 r1: t3 >= 0.5
 r2: - v_x + v_y + b4 >= 0
 r3: v_x - v_y - b4 >= -1
 r4: - b4 + [ v_x * h5 - v_y * h5 ] >= 0
 r5: t7 + b4 >= 1
 r6: - v_y - b4 + [ v_x * t7 ] >= -1
 r7: v_y - b4 + [ - v_x * t7 ] >= -1
 r8: t7 >= 0.3333333333333333
 r9: h7 + [ - v_y ^2 ] = 0
 r10: t10 + [ - v_y * h7 ] = 0
 r11: - t10 >= -0.2
Bounds
 unit = 1
 0 <= v_x <= 1
 0 <= v_y <= 1
 0 <= t3 <= 1
 0 <= t7 <= 1
 0 <= h5 <= +inf
 0 <= t10 <= 1
 0 <= h7 <= 1
Binary
 b4
End
