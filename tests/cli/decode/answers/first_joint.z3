sat
(
  (define-fun t_second__a_detour () Int
    0)
  (define-fun u_second__a_b () Bool
    true)
  (define-fun t_second__a_b () Int
    0)
  (define-fun u_first__a_detour () Bool
    true)
  (define-fun u_first__detour_b () Bool
    true)
  (define-fun t_first__a_b () Int
    0)
  (define-fun t_first__a_detour () Int
    0)
  (define-fun u_second__detour_b () Bool
    false)
  (define-fun u_second__a_detour () Bool
    false)
  (define-fun u_first__a_b () Bool
    false)
  (define-fun t_second__detour_b () Int
    4)
  (define-fun t_first__detour_b () Int
    2)
  (define-fun tsnc_joint_compact_afa51f2d () Int
    1462)
)
