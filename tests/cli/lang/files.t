# What a failed export or a coloured terminal leaves behind.
$ tsnc check --flat - </dev/null
warning[W173]: the spec declares nothing
 --> <stdin>
help: check that this is the right file, and that it was saved in full
$ printf 'host \033[1ma\033[0m;' | tsnc check -
error[E104]: stray invisible character U+001B
 --> <stdin>:1:6
1 | host  [1ma [0m;
  |      ^
help: this starts a terminal's colour code; save the text without colours
[2]

# A stream that goes to a file is written to, and not replaced.
$ echo kept >log; echo 'host a;' >a.tsn; tsnc solve a.tsn -q -o /dev/stdout >>log; head -2 log
kept
{
