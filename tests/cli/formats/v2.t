# Files of version 2 stay readable. tests/unit/test_plan_file.c checks that no key is lost.
$ tsnc verify v2.tsn v2-core-keys.json
valid: 4 of 5 flows planned
$ tsnc verify v2.tsn v2-all-keys.json
valid: 4 of 5 flows planned
