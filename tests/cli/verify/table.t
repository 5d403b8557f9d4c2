# The table that people read.
$ tsnc solve net.tsn

# A long route is cut in the middle, and long lists at their end.
$ cat >line.tsn <<'END'
> bridge n[0];
> for i in 1..12 { bridge n[i]; link n[i - 1] -> n[i]; }
> for i in 0..70 { flow f[i]: n[0] -> n[11] { cycle = 45us; duration = 1us; } }
> END
$ tsnc solve line.tsn 2>/dev/null | sed -n '1,2p; 42,45p; 65,$p'

# After an update, the flows that changed get the rows first.
$ sed 's/0..70/0..42/' line.tsn | tsnc solve - -q -o old.json
$ sed 's/0..70/0..43/' line.tsn | tsnc update - --from old.json -o new.json | sed -n '1,2p; 41,$p'
$ sed 's/0..70/0..43/' line.tsn | tsnc verify - new.json --from old.json
