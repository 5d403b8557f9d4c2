$ tsnc failures triangle.tsn plan.json
if this fails  still arrive  can be re-planned  lost
a              -             -                  fixed, bound, tree
b              -             -                  fixed, hasty, tree
c              -             -                  bound, hasty, tree
plc <-> a      -             -                  fixed, tree
main: a <-> b  -             fixed              tree
b <-> c        -             -                  hasty
c <-> a        -             -                  bound, tree
drive <-> b    -             -                  fixed, tree

9 single failures: 1 harmless, 0 mended by an update, 8 with loss
$ tsnc failures triangle.tsn plan.json -o out.json && grep '"bridge": "c"\|"from": "c"' out.json
    {"bridge": "c", "untouched": 1, "arrive": [], "replanned": [], "lost": [{"name": "bound", "reason": "no path is left", "cut_off": ["c"]}, {"name": "hasty", "reason": "no path is left", "cut_off": ["c"]}, {"name": "tree", "reason": "no path is left to some listeners", "cut_off": ["c"]}], "undecided": []},
    {"cable": {"from": "c", "to": "a"}, "untouched": 2, "arrive": [], "replanned": [], "lost": [{"name": "bound", "reason": "its route is fixed", "cut_off": []}, {"name": "tree", "reason": "its deadline is 4.72us, but its quickest route to `c` takes 4.762us over 3 links", "cut_off": []}], "undecided": []},

# What needs an update stays undecided without time.
$ tsnc failures triangle.tsn plan.json --time-limit 0.000001 -q
warning[W760]: there was no time to try an update for 7 failures
help: raise --time-limit
[3]

$ sed 's/flow tree/flow bush/' triangle.tsn | tsnc failures - plan.json 2>/dev/null
[1]
