# Files of version 3 stay readable. tests/unit/test_plan_file.c checks that no key is lost.
$ tsnc verify v3.tsn v3-all-keys.json
valid: 6 of 6 flows, 1 of 1 task and 1 of 1 chain planned
