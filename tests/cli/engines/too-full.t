# The prices of link time bound what fits, and the search ends when it has met that bound.
$ tsnc solve crowd.tsn | tail -n 2
error[E600]: the links have no time for all flows: of a utility of 1000, at most 20 fits
help: the plan holds as much as was found to fit; `utility` says which flows matter most
utility = 20 (proved the most)
infeasible: 20 of 1000 flows planned; it is proved that no plan holds them all
