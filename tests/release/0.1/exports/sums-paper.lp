\ v_NAME is the variable NAME.
\ A strict inequality must hold by 1e-04.
Minimize
 nothing: 0 unit + 0 v_x + 0 v_y + 0 v_z + 0 t4 + 0 b4 + 0 t8 + 0 b6 + 0 t10 + 0 b8 + 0 t12 + 0 b10 + 0 t15 + 0 b12 + 0 t16 + 0 b14 + 0 t17 + 0 b16 + 0 t18 + 0 t19
 + 0 b19
Subject To
 r0: v_x + v_y + b4 >= 1
 r1: - v_x - v_y - b4 >= -2
 r2: t4 + b4 + [ - v_x * b4 - v_y * b4 ] = 1
 r3: t4 >= 0.7
 r4: v_y + v_z + b6 >= 1
 r5: - v_y - v_z - b6 >= -2
 r6: t8 + b6 + [ - v_y * b6 - v_z * b6 ] = 1
 r7: t8 >= 0.7
 r8: v_x + v_z + b8 >= 1
 r9: - v_x - v_z - b8 >= -2
 r10: t10 + b8 + [ - v_x * b8 - v_z * b8 ] = 1
 r11: t10 >= 0.7
 r12: v_z + t4 + b10 >= 1
 r13: - v_z - t4 - b10 >= -2
 r14: t12 + b10 + [ - v_z * b10 - t4 * b10 ] = 1
 r15: - t12 >= -0.95
 r16: - v_x + v_y + b12 >= 0
 r17: v_x - v_y - b12 >= -1
 r18: t15 + [ v_x * b12 - v_y * b12 ] = 1
 r19: v_x - v_y + b14 >= 0
 r20: - v_x + v_y - b14 >= -1
 r21: t16 + [ - v_x * b14 + v_y * b14 ] = 1
 r22: - t15 + t16 + b16 >= 0
 r23: t15 - t16 - b16 >= -1
 r24: - t15 + t17 + [ t15 * b16 - t16 * b16 ] = 0
 r25: v_z + t18 = 1
 r26: - t17 + t18 + b19 >= 0
 r27: t17 - t18 - b19 >= -1
 r28: - t17 + t19 + [ t17 * b19 - t18 * b19 ] = 0
 r29: t19 >= 1e-04
Bounds
 unit = 1
 0 <= v_x <= 1
 0 <= v_y <= 1
 0 <= v_z <= 1
 0 <= t4 <= 1
 0 <= t8 <= 1
 0 <= t10 <= 1
 0 <= t12 <= 1
 0 <= t15 <= 1
 0 <= t16 <= 1
 0 <= t17 <= 1
 0 <= t18 <= 1
 0 <= t19 <= 1
Binary
 b4 b6 b8 b10 b12 b14 b16 b19
End
