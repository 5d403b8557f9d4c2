# Each row in words, and the rule behind each big M.
$ tsnc emit pair.tsn --annotate | grep -B3 -E '^ (zero_train|after.*sw_plc|limit)'
 zero_brake__sw_plc_fast: t_brake__sw_plc_fast - 7 u_brake__sw_plc_fast <= 0
\ If flow `train` does not use link `io[0] -> sw`, its start there is 0.
\ It stands for: if u_train__io_0_sw = 0, then t_train__io_0_sw <= 0.
 zero_train__io_0_sw: t_train__io_0_sw - u_train__io_0_sw <= 0
\ If flow `train` does not use link `sw -> plc`, its start there is 0.
\ It stands for: if u_train__sw_plc = 0, then t_train__sw_plc <= 0.
 zero_train__sw_plc: t_train__sw_plc - 4 u_train__sw_plc <= 0
--
\ On link `sw -> plc`, the window of flow `train` starts after that of flow `brake` has ended.
\ It stands for: if u_brake__sw_plc = 1 and u_train__sw_plc = 1, then t_train__sw_plc -
\ t_brake__sw_plc + 8 k_brake__train__sw_plc >= 2.
 after_brake__train__sw_plc: t_train__sw_plc - t_brake__sw_plc + 8 k_brake__train__sw_plc - 8 u_brake__sw_plc - 8 u_train__sw_plc >= -14
--
 before_brake__train__sw_plc: t_train__sw_plc - t_brake__sw_plc + 8 k_brake__train__sw_plc + 8 u_brake__sw_plc + 8 u_train__sw_plc <= 20
\ Limit: the metrics on a link never add up to more than its metric_limit.
\ The metrics on link `sw -> plc` keep to its metric_limit at instant 0.
 limit_sw_plc__0: 2 u_brake__sw_plc + 3 u_train__sw_plc <= 4
$ tsnc emit pair.tsn --model paths -o m.lp --map m.json; sed -n '1,7p; /"k_/p; /"after/p' m.json
wrote m.lp: 11 variables, 15 rows
wrote m.json: what they stand for
{
  "format": "tsnc-map",
  "version": 1,
  "stamp": "tsnc_paths4_compact_3510b7bb",
  "unit_ns": 2,
  "notes": [
    "Written by tsnc: path selection, compact style. Times count in units of 2ns.",
    {"name": "k_brake__train__io_0_sw", "type": "integer", "lower": 1, "upper": 1, "family": "k", "about": [{"flow": "brake"}, {"flow": "train"}, {"link": "io[0] -> sw"}], "meaning": "how many periods are added to the start of flow `train` on link `io[0] -> sw` to put it after flow `brake`"},
    {"name": "k_brake__train__sw_plc", "type": "integer", "lower": 1, "upper": 1, "family": "k", "about": [{"flow": "brake"}, {"flow": "train"}, {"link": "sw -> plc"}], "meaning": "how many periods are added to the start of flow `train` on link `sw -> plc` to put it after flow `brake`"},
    {"name": "after_brake__train__io_0_sw", "family": "after", "about": [{"flow": "brake"}, {"flow": "train"}, {"link": "io[0] -> sw"}], "meaning": "On link `io[0] -> sw`, the window of flow `train` starts after that of flow `brake` has ended."},
    {"name": "after_brake__train__sw_plc", "family": "after", "about": [{"flow": "brake"}, {"flow": "train"}, {"link": "sw -> plc"}], "meaning": "On link `sw -> plc`, the window of flow `train` starts after that of flow `brake` has ended.", "stands_for": "if p_brake__0 = 1, then phase_train - phase_brake + 8 k_brake__train__sw_plc >= 2"},

# No file is put in place unless all can be.
$ tsnc emit pair.tsn -o new.lp --map nowhere/m.json; ls new.lp
error[E011]: cannot write `nowhere/m.json`: No such file or directory
ls: cannot access 'new.lp': No such file or directory
[2]
$ tsnc emit pair.tsn --map -
error[E010]: the map needs a file of its own
help: name them as in `-o model.lp --map model.json`
[2]
$ tsnc emit pair.tsn -o m.dot --annotate
error[E010]: a conflict graph has no variables or rows to explain
help: leave out `--map` and `--annotate`, or write a model
[2]
