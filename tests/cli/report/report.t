$ tsnc solve cell.tsn -q -o plan.json

# A Graphviz that fails costs only the layout.
$ mkdir bin && printf '#!/bin/sh\nexit 1\n' >bin/dot && chmod +x bin/dot
$ PATH=$PWD/bin:$PATH tsnc report cell.tsn plan.json | grep -o '"layout":"[a-z]*"'
warning[W560]: Graphviz failed (it gave no layout), so the nodes are drawn on a circle
"layout":"circle"

# An invalid plan, or gate lists that cannot be built, give no page.
$ sed 's/flow status/flow state/' cell.tsn | tsnc report - plan.json -o page.html 2>&1 | grep ^error
error[E510]: the spec has no flow `status`
error[E512]: the plan neither holds nor rejects flow `state`
$ tsnc report cell.tsn plan.json --min-interval 1s -o page.html 2>/dev/null
[2]
$ test -e page.html
[1]
