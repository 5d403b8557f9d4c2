# Paths count from the importing file, then from -I. A file that is reached twice is read once.
$ cd site && tsnc check --flat ../main.tsn -I ../vendor -D period=2ms
host io;
host panel;
host plc;
bridge sw { processing = 3us; }
link io <-> sw;
link plc <-> sw;
flow control: plc -> io { cycle = 2ms; duration = 2us; }
$ tsnc check main.tsn
error[E147]: there is no file `switches` beside `main.tsn`
 --> main.tsn:3:8
3 | import "switches";                      # found through -I
  |        ^^^^^^^^^^
help: check the path, or name its folder with `-I FOLDER`; the standard library's paths start with `std/`
[2]
$ tsnc check ping.tsn
error[E148]: these files import each other: ping.tsn -> pong.tsn -> ping.tsn
 --> pong.tsn:1:8
1 | import "ping.tsn";
  |        ^^^^^^^^^^
note: in the file imported here
 --> ping.tsn:1:8
1 | import "pong.tsn";
  |        ^^^^^^^^^^
help: remove this import; all files of a spec see each other's definitions
[2]
$ echo 'import "std/topolgy"; import "std/x"; import "site";' | tsnc check -
error[E147]: the standard library has no `std/topolgy`
 --> <stdin>:1:8
1 | import "std/topolgy"; import "std/x"; import "site";
  |        ^^^^^^^^^^^^^
help: did you mean `std/topology`?

error[E147]: the standard library has no `std/x`
 --> <stdin>:1:30
1 | import "std/topolgy"; import "std/x"; import "site";
  |                              ^^^^^^^
help: the standard library has `std/cpsw` `std/devices` `std/ethernet` `std/metric` `std/topology` `std/traffic`

error[E147]: there is no file `site` beside `<stdin>`
 --> <stdin>:1:46
1 | import "std/topolgy"; import "std/x"; import "site";
  |                                              ^^^^^^
help: check the path, or name its folder with `-I FOLDER`; the standard library's paths start with `std/`
[2]

# A fault in an imported file shows the import; one in the library shows the call.
$ echo 'import "site/classes"; let period = 1;' | tsnc check -
error[E141]: `period` is defined twice
 --> <stdin>:1:28
1 | import "site/classes"; let period = 1;
  |                            ^^^^^^
note: it is also defined here
 --> site/classes.tsn:1:7
1 | param period = 1ms;
  |       ^^^^^^
help: a definition never changes; give the new value a name of its own
[2]
$ echo 'import "site/classes"; host panel[1 / 0];' > other.tsn; echo 'import "other";' | tsnc check -
error[E127]: division by zero
 --> other.tsn:1:35
1 | import "site/classes"; host panel[1 / 0];
  |                                   ^^^^^
note: in the file imported here
 --> <stdin>:1:8
1 | import "other";
  |        ^^^^^^^
help: treat that case apart, as in `0 if n == 0 else x / n`
[2]
$ echo 'import "std/topology"; ring(sw, 2);' | tsnc check -
error[E144]: this ring needs at least 3 bridges, not 2
 --> std/topology.tsn:18:11
18 |   require(count > 2 * neighbours, "this ring needs at least ", 2 * neighbours + 1, " bridges, not ", count);
   |           ^^^^^^^^^^^^^^^^^^^^^^
note: in this call of `ring`
 --> <stdin>:1:24
1 | import "std/topology"; ring(sw, 2);
  |                        ^^^^^^^^^^^^
help: change the params or arguments so that the condition holds
[2]
