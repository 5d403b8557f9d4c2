# Files of version 1 stay readable. tests/unit/test_plan_file.c checks that no key is lost.
$ tsnc verify v1.tsn v1-core-keys.json
valid: 3 of 4 flows planned
$ tsnc verify v1.tsn v1-all-keys.json
valid: 3 of 4 flows planned
