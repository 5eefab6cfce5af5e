\ v_NAME is the variable NAME.
\ A strict inequality must hold by 1e-04.
Minimize
 nothing: 0 unit + 0 v_a + 0 v_b + 0 v_c + 0 t6 + 0 t7 + 0 b5 + 0 t8 + 0 t14 + 0 b8 + 0 t15 + 0 b10 + 0 t16 + 0 b12 + 0 t20 + 0 b14 + 0 t21 + 0 b16 + 0 t22 + 0 b18
Subject To
 r0: v_b + t6 = 1
 r1: - v_a - t6 + b5 >= -1
 r2: v_a + t6 - b5 >= 0
 r3: t7 + b5 + [ - v_a * b5 - t6 * b5 ] = 0
 r4: t7 + t8 = 1
 r5: - t8 >= -0.75
 r6: t8 >= 0.25
 r7: - v_a + v_c + b8 >= 0
 r8: v_a - v_c - b8 >= -1
 r9: - v_a + t14 + [ v_a * b8 - v_c * b8 ] = 0
 r10: - v_b + v_c + b10 >= 0
 r11: v_b - v_c - b10 >= -1
 r12: t15 + [ v_b * b10 - v_c * b10 ] = 1
 r13: t14 + t15 + b12 >= 1
 r14: - t14 - t15 - b12 >= -2
 r15: t16 + b12 + [ - t14 * b12 - t15 * b12 ] = 1
 r16: - t16 >= -1
 r17: t16 >= 0.5
 r18: - v_a + v_b + b14 >= 0
 r19: v_a - v_b - 1.0001 b14 >= -1
 r20: t20 + b14 + [ - v_b * b14 ] = 1
 r21: - v_c - b16 >= -1
 r22: v_c + b16 >= 1e-04
 r23: t21 - b16 = 0
 r24: - t20 + t21 + b18 >= 0
 r25: t20 - t21 - b18 >= -1
 r26: - t21 + t22 + [ - t20 * b18 + t21 * b18 ] = 0
 r27: - t22 >= -0.5
 r28: t22 >= 0
Bounds
 unit = 1
 0 <= v_a <= 1
 0 <= v_b <= 1
 0 <= v_c <= 1
 0 <= t6 <= 1
 0 <= t7 <= 1
 0 <= t8 <= 1
 0 <= t14 <= 1
 0 <= t15 <= 1
 0 <= t16 <= 1
 0 <= t20 <= 1
 0 <= t21 <= 1
 0 <= t22 <= 1
Binary
 b5 b8 b10 b12 b14 b16 b18
End
