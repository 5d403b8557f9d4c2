# The same spec in each formulation and format.
$ tsnc emit pair.tsn
\ Written by tsnc: joint routing and scheduling, compact style. Times count in units of 2ns.
\ Numbers in brackets are equations of J. Falk's dissertation.
\ u_FLOW__LINK is 1 if the flow uses the link, and t_FLOW__LINK is when its window starts there,
\ within its cycle.
\ Metrics count in units of 0.25.
Minimize
 obj: peak_metric
Subject To
\ Route (4.8, 4.9): a flow leaves its source once and reaches its destination once.
 leave_brake: u_brake__io_0_sw = 1
 reach_brake: u_brake__sw_plc + u_brake__sw_plc_fast = 1
 leave_train: u_train__io_0_sw = 1
 reach_train: u_train__sw_plc = 1
\ Route (4.10, 4.11): it leaves a bridge as often as it enters, and at most once.
 pass_brake__sw: u_brake__sw_plc + u_brake__sw_plc_fast - u_brake__io_0_sw = 0
 pass_train__sw: u_train__sw_plc - u_train__io_0_sw = 0
\ Slow hop: h_FLOW__LINK__D is 1 if the link after this one is faster, so that the bridge cannot
\ cut through and the hop takes D.
 slowin_brake__io_0_sw__2: h_brake__io_0_sw__2 - u_brake__io_0_sw <= 0
 slowout_brake__io_0_sw__2: h_brake__io_0_sw__2 - u_brake__sw_plc_fast <= 0
 slow_brake__io_0_sw__2: h_brake__io_0_sw__2 - u_brake__io_0_sw - u_brake__sw_plc_fast >= -1
\ Deadline (4.20): the hop delays along the route fit in what the deadline leaves after the last
\ link.
 deadline_brake: u_brake__io_0_sw + h_brake__io_0_sw__2 + u_brake__sw_plc <= 2
\ Unused link: its t is 0, so that t can be summed over links.
 zero_brake__io_0_sw: t_brake__io_0_sw - 6 u_brake__io_0_sw <= 0
 zero_brake__sw_plc: t_brake__sw_plc - 6 u_brake__sw_plc <= 0
 zero_brake__sw_plc_fast: t_brake__sw_plc_fast - 7 u_brake__sw_plc_fast <= 0
 zero_train__io_0_sw: t_train__io_0_sw - u_train__io_0_sw <= 0
 zero_train__sw_plc: t_train__sw_plc - 4 u_train__sw_plc <= 0
\ Fixed phase: the window on the first link starts there.
 phase_train: t_train__io_0_sw = 1
\ Hop: the window after a bridge starts one hop delay later than the one before it. c_FLOW__BRIDGE
\ is 1 if that is in the next cycle.
 hop_brake__sw: t_brake__sw_plc + t_brake__sw_plc_fast + 8 c_brake__sw - t_brake__io_0_sw - u_brake__io_0_sw - h_brake__io_0_sw__2 = 0
 hop_train__sw: t_train__sw_plc + 8 c_train__sw - t_train__io_0_sw - u_train__io_0_sw = 0
\ No overlap: if flows F and G both use a link, then G's window starts after F's has ended, and
\ ends before F's next one. That holds modulo the gcd of their cycles; k is the quotient.
 after_brake__train__io_0_sw: t_train__io_0_sw - t_brake__io_0_sw + 8 k_brake__train__io_0_sw >= 2
 before_brake__train__io_0_sw: t_train__io_0_sw - t_brake__io_0_sw + 8 k_brake__train__io_0_sw + 5 u_brake__io_0_sw + 5 u_train__io_0_sw <= 14
 after_brake__train__sw_plc: t_train__sw_plc - t_brake__sw_plc + 8 k_brake__train__sw_plc - 8 u_brake__sw_plc - 8 u_train__sw_plc >= -14
 before_brake__train__sw_plc: t_train__sw_plc - t_brake__sw_plc + 8 k_brake__train__sw_plc + 8 u_brake__sw_plc + 8 u_train__sw_plc <= 20
\ Limit: the metrics on a link never add up to more than its metric_limit.
 limit_sw_plc__0: 2 u_brake__sw_plc + 3 u_train__sw_plc <= 4
\ Peak (4.34, 4.39): the metrics on a link never add up to more than peak_metric.
 peak_io_0_sw__0: 2 u_brake__io_0_sw + 3 u_train__io_0_sw - peak_metric <= 0
 peak_sw_plc__0: 2 u_brake__sw_plc + 3 u_train__sw_plc - peak_metric <= 0
 peak_sw_plc_fast__0: 2 u_brake__sw_plc_fast - peak_metric <= 0
\ Stamp: by this constant, `tsnc decode` knows an answer to this model.
 stamp: tsnc_joint_compact_9ff404f5 = 3013
Bounds
 0 <= t_brake__io_0_sw <= 6
 0 <= t_brake__sw_plc <= 6
 0 <= t_brake__sw_plc_fast <= 7
 0 <= t_train__io_0_sw <= 1
 0 <= t_train__sw_plc <= 4
 1 <= k_brake__train__io_0_sw <= 1
 0 <= k_brake__train__sw_plc <= 1
 3 <= peak_metric <= 5
 3013 <= tsnc_joint_compact_9ff404f5 <= 3013
Generals
 k_brake__train__io_0_sw k_brake__train__sw_plc peak_metric tsnc_joint_compact_9ff404f5
Binaries
 u_brake__io_0_sw u_brake__sw_plc u_brake__sw_plc_fast u_train__io_0_sw u_train__sw_plc
  h_brake__io_0_sw__2 c_brake__sw c_train__sw
End

$ tsnc emit pair.tsn --model paths --format lpsolve
// Written by tsnc: path selection, compact style. Times count in units of 2ns.
// Numbers in brackets are equations of J. Falk's dissertation.
// phase_FLOW is when the flow's window starts on its first link.
// p_FLOW__N is 1 if the flow takes this candidate path:
// p_brake__0: io_0 sw plc
// p_brake__1: io_0 sw (sw_plc_fast) plc
// p_train__0: io_0 sw plc
// Metrics count in units of 0.25.
min: peak_metric;
// Path (4.22): a flow takes exactly one of its candidate paths.
 choose_brake: p_brake__0 + p_brake__1 = 1;
 choose_train: p_train__0 = 1;
// No wrap: on a link that a flow uses, its window lies within a cycle; c is the quotient.
 opens_brake__sw_plc: phase_brake + 8 c_brake__sw_plc >= -1;
 closes_brake__sw_plc: phase_brake + 8 c_brake__sw_plc + p_brake__0 <= 6;
 opens_train__sw_plc: phase_train + 8 c_train__sw_plc >= -1;
 closes_train__sw_plc: phase_train + 8 c_train__sw_plc <= 3;
// No overlap: if flows F and G both use a link, then G's window starts after F's has ended, and
// ends before F's next one. That holds modulo the gcd of their cycles; k is the quotient.
 after_brake__train__io_0_sw: phase_train - phase_brake + 8 k_brake__train__io_0_sw >= 2;
 before_brake__train__io_0_sw: phase_train - phase_brake + 8 k_brake__train__io_0_sw <= 4;
 after_brake__train__sw_plc: phase_train - phase_brake + 8 k_brake__train__sw_plc >= 2;
 before_brake__train__sw_plc: phase_train - phase_brake + 8 k_brake__train__sw_plc + 5 p_brake__0 <= 9;
// Limit: the metrics on a link never add up to more than its metric_limit.
 limit_sw_plc__0: 2 p_brake__0 <= 1;
// Peak (4.34, 4.39): the metrics on a link never add up to more than peak_metric.
 peak_io_0_sw__0: - peak_metric <= -5;
 peak_sw_plc__0: 2 p_brake__0 - peak_metric <= -3;
 peak_sw_plc_fast__0: 2 p_brake__1 - peak_metric <= 0;
// Stamp: by this constant, `tsnc decode` knows an answer to this model.
 stamp: tsnc_paths4_compact_3510b7bb = 7660;
// Bounds.
 0 <= phase_brake <= 6;
 1 <= phase_train <= 1;
 0 <= c_brake__sw_plc <= 0;
 0 <= c_train__sw_plc <= 0;
 1 <= k_brake__train__io_0_sw <= 1;
 1 <= k_brake__train__sw_plc <= 1;
 3 <= peak_metric <= 5;
 7660 <= tsnc_paths4_compact_3510b7bb <= 7660;
int c_brake__sw_plc, c_train__sw_plc, k_brake__train__io_0_sw, k_brake__train__sw_plc, peak_metric,
  tsnc_paths4_compact_3510b7bb;
bin p_brake__0, p_brake__1, p_train__0;

$ tsnc emit pair.tsn --model paths --format smt2
; Written by tsnc: path selection, compact style for SMT. Times count in units of 2ns.
; Numbers in brackets are equations of J. Falk's dissertation.
; phase_FLOW is when the flow's window starts on its first link.
; p_FLOW__N is 1 if the flow takes this candidate path:
; p_brake__0: io_0 sw plc
; p_brake__1: io_0 sw (sw_plc_fast) plc
; p_train__0: io_0 sw plc
; Metrics count in units of 0.25.
(set-option :produce-models true)
(set-logic QF_LIA)
(declare-const phase_brake Int)
(assert (and (>= phase_brake 0) (<= phase_brake 6)))
(declare-const phase_train Int)
(assert (and (>= phase_train 1) (<= phase_train 1)))
(declare-const p_brake__0 Bool)
(declare-const p_brake__1 Bool)
(declare-const p_train__0 Bool)
(declare-const peak_metric Int)
(assert (and (>= peak_metric 3) (<= peak_metric 5)))
(declare-const tsnc_paths4_compact_e8586fa2 Int)
(assert (and (>= tsnc_paths4_compact_e8586fa2 9004) (<= tsnc_paths4_compact_e8586fa2 9004)))
; Path (4.22): a flow takes exactly one of its candidate paths.
(assert (or p_brake__0 p_brake__1))
(assert (or (not p_brake__0) (not p_brake__1)))
(assert p_train__0)
; No wrap: a flow avoids the phases at which a window on its path would cross the end of a cycle.
(assert (=> p_brake__0 (<= phase_brake 5)))
; No overlap: if the paths of two flows share a link, the difference of their phases avoids each
; interval in which their windows would meet.
(assert (<= (- phase_train phase_brake) (- 4)))
(assert (=> p_brake__0 (<= (- phase_train phase_brake) (- 4))))
; Limit: the metrics on a link never add up to more than its metric_limit.
(assert (<= (ite p_brake__0 2 0) 1))
; Peak (4.34, 4.39): the metrics on a link never add up to more than peak_metric.
(assert (<= (* (- 1) peak_metric) (- 5)))
(assert (<= (- (ite p_brake__0 2 0) peak_metric) (- 3)))
(assert (<= (- (ite p_brake__1 2 0) peak_metric) 0))
; Stamp: by this constant, `tsnc decode` knows an answer to this model.
(assert (= tsnc_paths4_compact_e8586fa2 9004))
; Only Z3 knows minimize and get-objectives. Others find a plan without them.
(minimize peak_metric)
(check-sat)
(get-model)
(get-objectives)

$ tsnc emit pair.tsn --format smt2 | sed -n '/^; Hop/,/^; Limit/p'
; Hop: a flow never turns back at a bridge, and its next window starts one hop delay later, in the
; next cycle or the same.
(assert (=> (and u_brake__io_0_sw u_brake__sw_plc) (or (= (- t_brake__sw_plc t_brake__io_0_sw) (- 7)) (= (- t_brake__sw_plc t_brake__io_0_sw) 1))))
(assert (=> (and u_brake__io_0_sw u_brake__sw_plc_fast) (or (= (- t_brake__sw_plc_fast t_brake__io_0_sw) (- 6)) (= (- t_brake__sw_plc_fast t_brake__io_0_sw) 2))))
(assert (=> (and u_train__io_0_sw u_train__sw_plc) (or (= (- t_train__sw_plc t_train__io_0_sw) (- 7)) (= (- t_train__sw_plc t_train__io_0_sw) 1))))
; No overlap: if two flows use a link, the difference of their starts avoids each interval in
; which their windows would meet.
(assert (=> (and u_brake__io_0_sw u_train__io_0_sw) (<= (- t_train__io_0_sw t_brake__io_0_sw) (- 4))))
(assert (=> (and u_brake__sw_plc u_train__sw_plc) (or (<= (- t_train__sw_plc t_brake__sw_plc) (- 4)) (>= (- t_train__sw_plc t_brake__sw_plc) 2))))
; Limit: the metrics on a link never add up to more than its metric_limit.

$ tsnc emit pair.tsn --style textbook | grep -E '^\\|brake__train__sw_plc(:|__1__0)|hop_train.*plc__'
\ Written by tsnc: joint routing and scheduling, textbook style. Times count in units of 2ns.
\ Numbers in brackets are equations of J. Falk's dissertation.
\ u_FLOW__LINK is 1 if the flow uses the link, and t_FLOW__LINK is when its window starts there,
\ within its cycle.
\ Metrics count in units of 0.25.
\ Route (4.8, 4.9): a flow leaves its source once and reaches its destination once.
\ Route (4.10, 4.11): it leaves a bridge as often as it enters, and at most once.
\ Train: a flow of several frames never steps onto a link with a shorter slot.
\ Slow hop: h_FLOW__LINK__D is 1 if the link after this one is faster, so that the bridge cannot
\ cut through and the hop takes D.
\ Deadline (4.20): the hop delays along the route fit in what the deadline leaves after the last
\ link.
\ No overlap (4.12-4.16, A.6-A.10): wlink_F__G__LINK is 1 if both flows use the link. Then window
\ A of F comes after window B of G, or the other way round.
 sharea_brake__train__sw_plc: - wlink_brake__train__sw_plc + u_brake__sw_plc >= 0
 shareb_brake__train__sw_plc: - wlink_brake__train__sw_plc + u_train__sw_plc >= 0
 share_brake__train__sw_plc: - u_brake__sw_plc - u_train__sw_plc + wlink_brake__train__sw_plc >= -1
 order_brake__train__sw_plc__1__0__a: t_brake__sw_plc - t_train__sw_plc >= -4
 order_brake__train__sw_plc__1__0__b: t_train__sw_plc - t_brake__sw_plc + 16 y_order_brake__train__sw_plc__1__0 - 16 wlink_brake__train__sw_plc >= -6
\ Hop (4.17-4.19, A.11-A.17): wseq_FLOW__IN__OUT is 1 if the flow uses both links. Then the window
\ on OUT starts one hop delay later, in the next cycle or the same.
 hop_train__io_0_sw__sw_plc__a: t_train__sw_plc - t_train__io_0_sw + 10 y_hop_train__io_0_sw__sw_plc + 10 wseq_train__io_0_sw__sw_plc <= 13
 hop_train__io_0_sw__sw_plc__b: t_train__sw_plc - t_train__io_0_sw >= -7
 hop_train__io_0_sw__sw_plc__c: t_train__sw_plc - t_train__io_0_sw - 2 y_hop_train__io_0_sw__sw_plc + 2 wseq_train__io_0_sw__sw_plc <= 3
 hop_train__io_0_sw__sw_plc__d: t_train__sw_plc - t_train__io_0_sw + 2 y_hop_train__io_0_sw__sw_plc - 2 wseq_train__io_0_sw__sw_plc >= -1
\ Metric (4.33, 4.37): a_LINK__I sums the metrics on a link at instant I.
\ Limit: the metrics on a link never add up to more than its metric_limit.
\ Peak (4.34, 4.39): the metrics on a link never add up to more than peak_metric.
\ Stamp: by this constant, `tsnc decode` knows an answer to this model.
  y_order_brake__train__sw_plc__0__1 y_order_brake__train__sw_plc__1__0

$ tsnc emit pair.tsn --model paths --style textbook | grep -E '^\\|^ [a-z]+_(train__io_0_sw|sw_plc__0):'
\ Written by tsnc: path selection, textbook style. Times count in units of 2ns.
\ Numbers in brackets are equations of J. Falk's dissertation.
\ u_FLOW__LINK is 1 if the flow uses the link, and s_FLOW__LINK__T if its window starts there at
\ time T of its cycle.
\ p_FLOW__N is 1 if the flow takes this candidate path:
\ p_brake__0: io_0 sw plc
\ p_brake__1: io_0 sw (sw_plc_fast) plc
\ p_train__0: io_0 sw plc
\ Metrics count in units of 0.25.
\ Path (4.22): a flow takes exactly one of its candidate paths.
\ Link (4.23): a flow uses the links of its path.
 use_train__io_0_sw: u_train__io_0_sw - p_train__0 = 0
\ Start (4.30): on a link that it uses, a flow has one start.
 start_train__io_0_sw: s_train__io_0_sw__0 + s_train__io_0_sw__1 + s_train__io_0_sw__2 + s_train__io_0_sw__3 + s_train__io_0_sw__4 + s_train__io_0_sw__5 + s_train__io_0_sw__6 + s_train__io_0_sw__7
\ Cycle (4.25, 4.26): no start that misses a fixed phase, or lets the window cross the cycle's end
\ where it must not.
 late_train__io_0_sw: s_train__io_0_sw__0 + s_train__io_0_sw__2 + s_train__io_0_sw__3 + s_train__io_0_sw__4 + s_train__io_0_sw__5 + s_train__io_0_sw__6 + s_train__io_0_sw__7 = 0
\ No overlap (4.27): at most one window covers each cell of a link.
 cell_sw_plc__0: s_brake__sw_plc__7 + s_brake__sw_plc__0 + s_train__sw_plc__5 + s_train__sw_plc__6 + s_train__sw_plc__7 + s_train__sw_plc__0 <= 1
\ Hop (4.31, 4.32): if a flow uses links IN and OUT, its start on OUT is that on IN, shifted by
\ the hop delay.
\ Metric (4.33, 4.37): a_LINK__I sums the metrics on a link at instant I.
 load_sw_plc__0: 2 u_brake__sw_plc + 3 u_train__sw_plc - a_sw_plc__0 = 0
\ Limit: the metrics on a link never add up to more than its metric_limit.
 limit_sw_plc__0: a_sw_plc__0 <= 4
\ Peak (4.34, 4.39): the metrics on a link never add up to more than peak_metric.
 peak_sw_plc__0: a_sw_plc__0 - peak_metric <= 0
\ Stamp: by this constant, `tsnc decode` knows an answer to this model.

# The ending of -o picks the format, unless --format does.
$ for name in m.lp m.MPS m.lpsolve m.smt2 m; do tsnc emit pair.tsn -o $name; head -c 12 $name; echo; done
wrote m.lp: 17 variables, 27 rows
\ Written by
wrote m.MPS: 17 variables, 27 rows
* Written by
wrote m.lpsolve: 17 variables, 27 rows
// Written b
wrote m.smt2: 13 variables, 20 rows
; Written by
wrote m: 17 variables, 27 rows
\ Written by

$ tsnc emit pair.tsn -q -o m.mps --format lp && tail -n 1 m.mps
End

$ tsnc emit pair.tsn --model paths --paths 1 | grep verdict
\ Some flows have more paths, so a verdict holds for these only.
