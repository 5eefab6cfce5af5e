\ v_NAME is the variable NAME.
\ A strict inequality must hold by 1e-04.
Minimize
 nothing: 0 unit + 0 v_hot + 0 v_vented + 0 v_alarm + 0 v_switch + 0 v_smoke + 0 t4 + 0 t5 + 0 b7 + 0 t7 + 0 b9 + 0 t15 + 0 b11 + 0 t16 + 0 b13 + 0 t17 + 0 b15 + 0 t18
 + 0 b17 + 0 t19 + 0 b19 + 0 t20 + 0 b21 + 0 t21 + 0 b23 + 0 t24 + 0 b25 + 0 t25 + 0 b27 + 0 t26 + 0 b29 + 0 t28 + 0 b31 + 0 t29 + 0 b33 + 0 t30 + 0 b35 + 0 t31 + 0 b37
 + 0 t32 + 0 b39 + 0 t33 + 0 b41 + 0 t34 + 0 b43 + 0 t35 + 0 b45 + 0 t36 + 0 b47 + 0 t37 + 0 b49 + 0 t38 + 0 b51
Subject To
 r0: v_vented + t4 = 1
 r1: - v_hot - t4 + b7 >= -1
 r2: v_hot + t4 - b7 >= 0
 r3: t5 + b7 + [ - v_hot * b7 - t4 * b7 ] = 0
 r4: v_alarm - t5 + b9 >= 0
 r5: - v_alarm + t5 - b9 >= -1
 r6: t7 + [ - v_alarm * b9 + t5 * b9 ] = 1
 r7: t7 >= 0.9
 r8: v_hot >= 0.7501
 r9: - v_vented >= -0.1
 r10: v_switch + b11 >= 0
 r11: - v_switch - 1.0001 b11 >= -1
 r12: t15 + b11 = 1
 r13: - v_switch + b13 >= 0
 r14: v_switch - 1e-04 b13 >= 0
 r15: t16 + b13 = 1
 r16: - t15 + t16 + b15 >= 0
 r17: t15 - t16 - b15 >= -1
 r18: - t15 + t17 + [ t15 * b15 - t16 * b15 ] = 0
 r19: v_switch + b17 >= 1
 r20: - v_switch - 1e-04 b17 >= -1
 r21: t18 + b17 = 1
 r22: - v_switch + b19 >= -1
 r23: v_switch - 1.0001 b19 >= 0
 r24: t19 + b19 = 1
 r25: - t18 + t19 + b21 >= 0
 r26: t18 - t19 - b21 >= -1
 r27: - t18 + t20 + [ t18 * b21 - t19 * b21 ] = 0
 r28: - t17 + t20 + b23 >= 0
 r29: t17 - t20 - b23 >= -1
 r30: - t20 + t21 + [ - t17 * b23 + t20 * b23 ] = 0
 r31: t21 >= 1
 r32: v_smoke + b25 >= 0
 r33: - v_smoke - 1.0001 b25 >= -1
 r34: t24 + b25 = 1
 r35: v_smoke + b27 >= 0.2
 r36: - v_smoke - 0.8001 b27 >= -1
 r37: t25 - b27 = 0
 r38: - t24 + t25 + b29 >= 0
 r39: t24 - t25 - b29 >= -1
 r40: - t24 + t26 + [ t24 * b29 - t25 * b29 ] = 0
 r41: - v_smoke + b31 >= -0.8
 r42: v_smoke - 0.8001 b31 >= 0
 r43: t28 - b31 = 0
 r44: - v_smoke + b33 >= -1
 r45: v_smoke - 1.0001 b33 >= 0
 r46: t29 + b33 = 1
 r47: - t28 + t29 + b35 >= 0
 r48: t28 - t29 - b35 >= -1
 r49: - t28 + t30 + [ t28 * b35 - t29 * b35 ] = 0
 r50: - t26 + t30 + b37 >= 0
 r51: t26 - t30 - b37 >= -1
 r52: - t30 + t31 + [ - t26 * b37 + t30 * b37 ] = 0
 r53: t31 >= 1
 r54: 2 v_smoke + b39 >= 1
 r55: - 2 v_smoke - b39 >= -2
 r56: t32 + b39 + [ - 2 v_smoke * b39 ] = 1
 r57: - 2 v_switch + b41 >= -1
 r58: 2 v_switch - b41 >= 0
 r59: t33 + b41 + [ - 2 v_switch * b41 ] = 0
 r60: - t32 + t33 + b43 >= 0
 r61: t32 - t33 - b43 >= -1
 r62: - t33 + t34 + [ - t32 * b43 + t33 * b43 ] = 0
 r63: v_hot - b45 >= 0
 r64: - v_hot + b45 >= -0.9999
 r65: t35 - b45 = 0
 r66: t34 - t35 + b47 >= 0
 r67: - t34 + t35 - 1.0001 b47 >= -1
 r68: t36 - b47 = 0
 r69: - t34 + t35 + b49 >= 0
 r70: t34 - t35 - 1.0001 b49 >= -1
 r71: t37 - b49 = 0
 r72: - t36 + t37 + b51 >= 0
 r73: t36 - t37 - b51 >= -1
 r74: - t37 + t38 + [ - t36 * b51 + t37 * b51 ] = 0
 r75: t38 >= 1
Bounds
 unit = 1
 0 <= v_hot <= 1
 0 <= v_vented <= 1
 0 <= v_alarm <= 1
 0 <= v_switch <= 1
 0 <= v_smoke <= 1
 0 <= t4 <= 1
 0 <= t5 <= 1
 0 <= t7 <= 1
 0 <= t15 <= 1
 0 <= t16 <= 1
 0 <= t17 <= 1
 0 <= t18 <= 1
 0 <= t19 <= 1
 0 <= t20 <= 1
 0 <= t21 <= 1
 0 <= t24 <= 1
 0 <= t25 <= 1
 0 <= t26 <= 1
 0 <= t28 <= 1
 0 <= t29 <= 1
 0 <= t30 <= 1
 0 <= t31 <= 1
 0 <= t32 <= 1
 0 <= t33 <= 1
 0 <= t34 <= 1
 0 <= t35 <= 1
 0 <= t36 <= 1
 0 <= t37 <= 1
 0 <= t38 <= 1
Binary
 b7 b9 b11 b13 b15 b17 b19 b21 b23 b25 b27 b29 b31 b33 b35 b37 b39 b41 b43 b45 b47 b49 b51
End
