\ v_NAME is the variable NAME.
Minimize
 nothing: 0 unit + 0 v_x + 0 h1 + 0 t3 + 0 t4 + 0 b4 + 0 t5 + 0 b6 + 0 t6 + 0 b8
Subject To
 r0: 3 v_x - h1 = 0
 r1: v_x + t3 = 1
 r2: - v_x + t3 + b4 >= 0
 r3: v_x - t3 - b4 >= -1
 r4: t4 + [ v_x * b4 - t3 * b4 ] = 1
 r5: v_x - t3 + b6 >= 0
 r6: - v_x + t3 - b6 >= -1
 r7: t5 + [ - v_x * b6 + t3 * b6 ] = 1
 r8: - t4 + t5 + b8 >= 0
 r9: t4 - t5 - b8 >= -1
 r10: - t4 + t6 + [ t4 * b8 - t5 * b8 ] = 0
 r11: t6 >= 1
Bounds
 unit = 1
 0 <= v_x <= 1
 0 <= h1 <= 3
 0 <= t3 <= 1
 0 <= t4 <= 1
 0 <= t5 <= 1
 0 <= t6 <= 1
Binary
 b4 b6 b8
General
 h1
End
