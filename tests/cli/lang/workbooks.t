# list.xlsx was saved by openpyxl, which stores no results of formulas.
# Errors name the sheet and the cell.
$ echo 'host a, b; for row in table("list.xlsx") {
>   flow name(row.name): a -> b { cycle = row.cycle; duration = 1us; } }' | tsnc check -
error[E123]: `cycle` needs a time, but the cell holds `soon`
 --> <stdin>:2:41
2 |   flow name(row.name): a -> b { cycle = row.cycle; duration = 1us; } }
  |                                         ^^^^^^^^^
note: from this cell
 --> list.xlsx, sheet Streams, cell C5
5 | b||soon
  |    ^^^^
help: correct the cell; an empty one leaves an attribute at its default
[2]

$ echo 'let last = table("list.xlsx")[2].cycle; require(last > 0ms);' | tsnc check -
error[E753]: the formula in this cell has no stored result
 --> <stdin>:1:12
1 | let last = table("list.xlsx")[2].cycle; require(last > 0ms);
  |            ^^^^^^^^^^^^^^^^^^^^^^^^^^^
note: from this cell
 --> list.xlsx, sheet Streams, cell C6
6 | c||=?
  |    ^^
help: open the workbook in a spreadsheet program, see that the cell shows a value, and save it
[2]

$ echo 'let rows = table("list.xlsx", "Flows");' | tsnc check -
error[E749]: `list.xlsx` has no sheet `Flows`
 --> <stdin>:1:18
1 | let rows = table("list.xlsx", "Flows");
  |                  ^^^^^^^^^^^
help: it has `Streams` and `Nodes`
[2]

$ echo 'name' >list.csv; echo 'let rows = table("list.csv", "Flows");' | tsnc check -
error[E749]: `list.csv` is no workbook, and so has no sheets
 --> <stdin>:1:30
1 | let rows = table("list.csv", "Flows");
  |                              ^^^^^^^
help: leave the sheet out; to name columns, give a list of their headings
[2]

$ head -c 2000 list.xlsx >half.xlsx; echo 'let rows = table("half.xlsx");' | tsnc check -
error[E748]: cannot read `half.xlsx`: its archive is damaged or cut short
 --> <stdin>:1:18
1 | let rows = table("half.xlsx");
  |                  ^^^^^^^^^^^
help: open it in a spreadsheet program, and save the sheet as .xlsx or as CSV
[2]

$ printf '\320\317\021\340' >old.xls; echo 'let rows = table("old.xls");' | tsnc check -
error[E748]: cannot read `old.xls`: it is in the older format .xls, or has a password
 --> <stdin>:1:18
1 | let rows = table("old.xls");
  |                  ^^^^^^^^^
help: open it in a spreadsheet program, and save the sheet as .xlsx or as CSV
[2]
