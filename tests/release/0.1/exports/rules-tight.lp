\ v_NAME is the variable NAME.
\ A strict inequality must hold by 1e-04.
Minimize
 nothing: 0 unit + 0 v_hot + 0 v_vented + 0 v_alarm + 0 v_switch + 0 v_smoke + 0 b5 + 0 b6 + 0 b7 + 0 b8 + 0 b9
Subject To
 r0: - v_hot - 1e-04 b5 >= -1
 r1: - b5 + b6 + b7 >= 0
 r2: v_switch - 0.5001 b6 >= 0
 r3: v_smoke - 1e-04 b7 >= 0
 r4: - v_switch + 1e-04 b5 >= -0.9999
 r5: - v_smoke + 0.5001 b5 >= -0.4999
 r6: v_hot + b5 >= 1
 r7: v_smoke - 0.8001 b8 >= 0
 r8: - v_smoke + 0.8001 b8 >= -0.1999
 r9: v_switch - b9 >= 0
 r10: - v_switch + b9 >= 0
 r11: - v_vented >= -0.1
 r12: v_hot >= 0.7501
 r13: - v_hot + v_vented + v_alarm >= -0.1
Bounds
 unit = 1
 0 <= v_hot <= 1
 0 <= v_vented <= 1
 0 <= v_alarm <= 1
 0 <= v_switch <= 1
 0 <= v_smoke <= 1
Binary
 b5 b6 b7 b8 b9
End
