sat
(
  (define-fun phase_first () Int
    3)
  (define-fun p_first__1 () Bool
    true)
  (define-fun p_second__1 () Bool
    true)
  (define-fun phase_second () Int
    0)
  (define-fun p_second__0 () Bool
    false)
  (define-fun p_first__0 () Bool
    false)
  (define-fun tsnc_paths4_compact_b11a845d () Int
    7524)
)
