$ cat > net.tsn <<END
> network { rate = 1Gbps; } host a, b; link a <-> b;
> END
$ cat > s.tsn <<END
> import "net";
> for row in table("s.csv") {
>   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
> }
> host Front_camera;
> END
$ cat > try <<'END'
> printf '%s\n' "$@" > s.csv; tsnc check -q s.tsn
> END

# A fault in a value is shown in the spec and at its cell.
$ sh try 'name,from,to,cycle [us],size' 'f,a,b,250,64B' 'g,a,b,fast,64B'
error[E123]: `cycle` needs a time, but the cell holds `fast`
 --> s.tsn:3:53
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                                     ^^^^^^^^^
note: from this cell
 --> s.csv:3:7
3 | g,a,b,fast,64B
  |       ^^^^
help: correct the cell; an empty one leaves an attribute at its default
[2]
$ sh try 'name,from,to,cycle [us],size' 'f,a,b,250,64'
error[E122]: `size` needs a size, but 64 has no unit
 --> s.tsn:3:71
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                                                       ^^^^^^^^
note: from this cell
 --> s.csv:2:11
2 | f,a,b,250,64
  |           ^^
help: add a unit to the cell, or in brackets to its column's heading: `bit`, `B` or `kB`
[2]
$ sh try 'name,from,to,cycle [us],size [KB]' 'f,a,b,250,1'
error[E122]: `size` needs a size, but 1 has no unit
 --> s.tsn:3:71
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                                                       ^^^^^^^^
note: from this cell
 --> s.csv:2:11
2 | f,a,b,250,1
  |           ^
help: the unit `KB` in the column's heading is ambiguous: write `kbit` for 1000 bits, `kB` for 1000 bytes, `KiB` for 1024, or `kbps` for a rate
[2]
$ sh try 'name,from,to,cycle [us],size' 'f,a,b,2 min,64B'
error[E123]: `cycle` needs a time, but the cell holds `2 min`
 --> s.tsn:3:53
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                                     ^^^^^^^^^
note: from this cell
 --> s.csv:2:7
2 | f,a,b,2 min,64B
  |       ^^^^^
help: the unit `min` in the cell is unknown: units are ns, us, ms, s; bit, B, kB; bps, kbps, Mbps, Gbps
[2]
$ sh try 'name;from;to;cycle [us];size [B]' 'f;a;b;250;1.500'
error[E743]: `1.500` is ambiguous: `.` may mark thousands or decimals
 --> s.tsn:3:71
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                                                       ^^^^^^^^
note: from this cell
 --> s.csv:2:11
2 | f;a;b;250;1.500
  |           ^^^^^
help: save numbers with no mark between thousands, and not with three decimals
[2]
$ sh try 'name,from,to,cycle [us],size [B]' 'f,a,b,,64' 'g,a,b,1,64'
error[E161]: this flow has no `cycle`
 --> s.tsn:3:53
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                                     ^^^^^^^^^
note: from this cell
 --> s.csv:2:7
2 | f,a,b,,64
  |       ^
help: fill the cell, or `use` a set that has the attribute
[2]
$ sh try 'name,from,to,cycle [us],size [B]' ',a,,250,64'
error[E123]: `name` needs some text, but this is an empty cell
 --> s.tsn:3:13
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |             ^^^^^^^^
note: from this cell
 --> s.csv:2:1
2 | ,a,,250,64
  | ^
help: fill the cell, or test for it with `== none`

error[E123]: `flow` needs a name, but this is an empty cell
 --> s.tsn:3:36
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                    ^^^^^^
note: from this cell
 --> s.csv:2:4
2 | ,a,,250,64
  |    ^
help: fill the cell, or test for it with `== none`
[2]
$ sh try 'name,from,to,cycle [us],size [B]' 'f,"a, b",b,250,64'
error[E123]: `flow` needs a name, but this is a list
 --> s.tsn:3:24
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                        ^^^^^^^^
note: from this cell
 --> s.csv:2:4
2 | f,"a, b",b,250,64
  |    ^^^^
help: `name(...)` makes one name of any cell
[2]
$ sh try 'name,from,to,cycle [us],size [B]' 'f-1,a,b,250,64' 'f 1,a,b,250,64'
error[E141]: flow `f_1` is declared twice
 --> s.tsn:3:8
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |        ^^^^^^^^^^^^^^
note: from this cell
 --> s.csv:3:1
3 | f 1,a,b,250,64
  | ^^^
note: it is also declared here
 --> s.tsn:3:8
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |        ^^^^^^^^^^^^^^
note: from this cell
 --> s.csv:2:1
2 | f-1,a,b,250,64
  | ^^^
help: rename or remove one of the two
[2]

# So is one that shows only later, for each row that has it.
$ sh try 'name,from,to,cycle [us],size [B]' 'f,a,c,250,64' 'g,a,Front camera,250,64'
error[E163]: there is no node `c`
 --> s.tsn:3:36
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                    ^^^^^^
note: from this cell
 --> s.csv:2:5
2 | f,a,c,250,64
  |     ^
help: declare it with `host c;` or `bridge c;`

error[E163]: there is no node `Front`
 --> s.tsn:3:36
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                    ^^^^^^
note: from this cell
 --> s.csv:3:5
3 | g,a,Front camera,250,64
  |     ^^^^^^^^^^^^
help: spaces part the names in this cell; for one node, declare it before the flow
[2]
$ sh try 'name,from,to,cycle [us],size [B]' 'f,a,b,1,1500'
error[E302]: flow `f`: its window on `a -> b` is 12.16us, longer than its cycle of 1us
 --> s.tsn:3:8
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |        ^^^^^^^^^^^^^^
note: from this cell
 --> s.csv:2:1
2 | f,a,b,1,1500
  | ^
help: send less in each cycle, lengthen the cycle, or use faster links
[1]

# Faults of the file as a whole.
$ sh try 'Streams' 'name,from,to,cycles [us],size [B]' 'f,a,b,250,64'
error[E128]: the table has no column `cycle`
 --> s.tsn:3:57
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                                         ^^^^^
note: its columns are name, from, to, cycles, size
 --> s.csv:2:1
2 | name,from,to,cycles [us],size [B]
  | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
help: did you mean `cycles`?
[2]
$ sh try 'f,a,b,250us,64B' 'g,a,b,250us,64B'
error[E128]: the table has no column `name`
 --> s.tsn:3:17
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                 ^^^^
note: its columns are f, a, b, 250us, 64b
 --> s.csv:1:1
1 | f,a,b,250us,64B
  | ^^^^^^^^^^^^^^^
help: add the column; for a file with no header, name the columns, as in `table("a.csv", ["name", "cycle [us]"])`
[2]
$ sh try 'name,from,to,cycle [us],size [B],Size [bit]' 'f,a,b,250,64,512'
error[E141]: the table has two columns called `size`
 --> s.tsn:3:75
3 |   flow name(row.name): row.from -> row.to { cycle = row.cycle; size = row.size; }
  |                                                                           ^^^^
note: one is here
 --> s.csv:1:25
1 | name,from,to,cycle [us],size [B],Size [bit]
  |                         ^^^^^^^^
note: the other is here
 --> s.csv:1:34
1 | name,from,to,cycle [us],size [B],Size [bit]
  |                                  ^^^^^^^^^^
help: rename one of the two
[2]
$ sh try 'name,from,to,cycle [ms],size [B]' 'f,a,b,0,25,64' 'g,a,"b,1,64'
error[E741]: this row has 6 cells, but the header has 5
 --> s.csv:2:1
2 | f,a,b,0,25,64
  | ^^^^^^^^^^^^^
help: put a cell that holds `,` in double quotes

error[E740]: a quote in this row is never closed
 --> s.csv:3:1
3 | g,a,"b,1,64
  | ^^^^^^^^^^^
[2]
$ sh try 'name,from,to,cycle [ms],size [B]'
warning[W149]: `s.csv` has no rows
 --> s.tsn:2:18
2 | for row in table("s.csv") {
  |                  ^^^^^^^
help: check that this is the right file, and that it was saved in full
$ printf 'name,from,to,cycle,size\n\317\356\362\356\352,a,b,1ms,64B' > s.csv; tsnc check -q s.tsn
warning[W752]: the file is not UTF-8, and as Windows-1252 this text looks garbled
 --> s.csv:2:1
2 | Ïîòîê,a,b,1ms,64B
  | ^^^^^
help: save it in UTF-8
$ printf 'PK\3\4\24\0\6\0\10\0\0\0' > s.csv; tsnc check s.tsn
error[E748]: cannot read `s.csv`: its archive is damaged or cut short
 --> s.tsn:2:18
2 | for row in table("s.csv") {
  |                  ^^^^^^^
help: open it in a spreadsheet program, and save the sheet as .xlsx or as CSV
[2]
$ rm s.csv; tsnc check s.tsn
error[E147]: there is no file `s.csv` beside `s.tsn`
 --> s.tsn:2:18
2 | for row in table("s.csv") {
  |                  ^^^^^^^
help: check the path, or name its folder with `-I FOLDER`
[2]

# A table is an input.
$ sh try 'name,from,to,cycle [us],size [B]' 'f,a,b,250,64'; tsnc solve s.tsn -q -o ./s.csv
error[E012]: `./s.csv` is an input of this command, and would be lost
help: give the output another name
[2]
$ tail -n 1 s.csv
f,a,b,250,64

# The cell is known through definitions and calls; a value from several shows the row.
$ echo 'a;1;2' > s.csv; tsnc check - <<END
> template slow(node, delay) { host node { send_delay = delay; } }
> for row in table("s.csv", ["node", "delay [B]", "gap"]) { let late = 2 * row.delay; slow(row.node, late); }
> for row in table("s.csv", ["node", "delay [B]", "gap"]) { host b { send_delay = row.delay * row.gap; } }
> END
error[E124]: `send_delay` needs a time, but 2B is a size
 --> <stdin>:1:55
1 | template slow(node, delay) { host node { send_delay = delay; } }
  |                                                       ^^^^^
note: from this cell
 --> s.csv:1:3
1 | a;1;2
  |   ^
note: in this call of `slow`
 --> <stdin>:2:85
2 | for row in table("s.csv", ["node", "delay [B]", "gap"]) { let late = 2 * row.delay; slow(row.node, late); }
  |                                                                                     ^^^^^^^^^^^^^^^^^^^^^
note: for this row
 --> s.csv:1:1
1 | a;1;2
  | ^^^^^
help: a time is given in `ns`, `us`, `ms` or `s`

error[E124]: `send_delay` needs a time, but 2B is a size
 --> <stdin>:3:81
3 | for row in table("s.csv", ["node", "delay [B]", "gap"]) { host b { send_delay = row.delay * row.gap; } }
  |                                                                                 ^^^^^^^^^^^^^^^^^^^
note: for this row
 --> s.csv:1:1
1 | a;1;2
  | ^^^^^
help: a time is given in `ns`, `us`, `ms` or `s`
[2]
