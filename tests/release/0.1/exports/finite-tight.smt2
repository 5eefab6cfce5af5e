; v_NAME is the variable NAME.
(set-logic QF_LRA)
(declare-fun v_x () Real)
(assert (<= 0.0 v_x 1.0))
(assert (or (= v_x 0.0) (= v_x (/ 1.0 3.0)) (= v_x (/ 2.0 3.0)) (= v_x 1.0)))
(assert (<= v_x (/ 1.0 2.0)))
(assert (>= v_x (/ 1.0 2.0)))
(check-sat)
