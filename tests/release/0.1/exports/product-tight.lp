\ The variable NAME is 2^log_NAME where positive_NAME holds, and 0 elsewhere.
\ lgN is the logarithm of N, enclosed to 58 bits: no solution is lost, and a solution holds to that precision.
\ Values between 0 and 2^-23 are left out.
Minimize
 nothing: 0 unit + 0 log_x + 0 log_y + 0 positive_x + 0 positive_y + 0 lg3 + 0 lg5 + 0 b6 + 0 b7
Subject To
 r0: - positive_y + b6 >= 0
 r1: - 3 log_y - lg5 - 2.321928094887362 b6 >= -2.321928094887362
 r2: - positive_x + positive_y >= 0
 r3: - positive_x + b7 >= 0
 r4: - log_x + log_y + lg3 - 21.415037499278842 b7 >= -21.415037499278842
 r5: positive_x >= 1
 r6: log_x >= -0.5
Bounds
 unit = 1
 -23 <= log_x <= 0
 -23 <= log_y <= 0
 1.584962500721156 <= lg3 <= 1.584962500721156
 2.321928094887362 <= lg5 <= 2.321928094887362
Binary
 positive_x positive_y b6 b7
End
