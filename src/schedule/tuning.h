/* tuning.h: the constants of the search and its timetable, each with its purpose and the range in
 * which it makes sense. They trade time against quality; no value can make a plan invalid.
 *
 * A step is about one placement of one flow. Work is counted in probes of the timetable. After a
 * change, compare `make bench` on seeds other than those that suggested it. */
#pragma once

#define WHOLE(name, value, least, most) \
    enum { name = (value) };            \
    _Static_assert((least) <= (value) && (value) <= (most), #name " is out of its range")

/* The range is checked in thousandths, since C asserts only on whole numbers. */
#define REAL(name, value, least, most)                                                      \
    static const double name = (value);                                                     \
    _Static_assert((long)least##e3 <= (long)value##e3 && (long)value##e3 <= (long)most##e3, \
                   #name " is out of its range")

/* --- The order of the stages --- */

/* About the work that one core does in a second, by which stages take a share of the time limit. */
WHOLE(WORK_PER_SECOND, 30000000, 5000000, 200000000);
/* The seconds that they count on if the user has chosen no limit. */
WHOLE(USUAL_SECONDS, 5, 1, 30);
/* With this many flows left out, a network counts as overloaded: the question is no longer
 * whether all fit, but which. */
WHOLE(MANY_LEFT_OVER, 16, 4, 100);
/* Steps without progress, for each flow, after which `--engine search` gives up. */
WHOLE(MOST_PATIENCE, 50000, 1000, 1000000);
/* Steps without progress in the first turn of each stage. Each later turn has twice as many. */
WHOLE(FIRST_STAGE_STEPS, 200, 20, 2000);
/* The most of them in a turn of admission, for each pending flow. */
WHOLE(ADMIT_STEPS, 100, 10, 1000);
/* The fewest of them in a turn of growth, for each flow. */
WHOLE(GROWING_STEPS, 100, 10, 1000);
/* Once the time is up, so many flows left out are still told which link was busiest. */
WHOLE(MOST_EXPLAINED, 50000, 1000, 1000000);
/* So many placed flows are worth putting back after the time is up, to say why others are not. */
WHOLE(QUICKLY_RESTORED, 10000, 1000, 100000);
/* Work between two looks at the clock. */
WHOLE(WORK_BETWEEN_LOOKS, 20000, 1000, 1000000);
/* Flows routed between two looks at the clock. */
WHOLE(FLOWS_BETWEEN_LOOKS, 64, 1, 4096);
/* Bytes of routes no longer used that are let pile up before they are freed. */
WHOLE(SPARE_HOP_BYTES, 8 << 20, 1 << 20, 1 << 28);

/* --- The first plan --- */

/* With more windows than this on its busiest link, a flow of the loose pass starts at the frontier.
 */
WHOLE(LOOSE_FRONTIER_WINDOWS, 256, 32, 4096);
/* The same in a tight pass. */
WHOLE(TIGHT_FRONTIER_WINDOWS, 2048, 256, 65536);
/* Random phases from which a flow is tried again, if it found no place among very many windows. */
WHOLE(RANDOM_STARTS, 4, 0, 16);
/* The load of its busiest link below which that is done. */
REAL(RANDOM_START_LOAD, 0.5, 0, 1);
/* The part of the way to each phase found by which the frontier moves. */
REAL(FRONTIER_FOLLOWING, 0.2, 0.001, 0.5);
/* The work that a tight pass may spend on long routes, for flows that fit on no short one.
 */
WHOLE(FIRST_DETOUR_WORK, 1000000, 0, 100000000);
/* More of it, for each flow that has had its turn. */
WHOLE(DETOUR_WORK_PER_FLOW, 10, 0, 10000);
/* And for each flow that has found such a route. */
WHOLE(DETOUR_REWARD, 30000, 0, 1000000);
/* The share of the time limit after which a pass seeks no more of them. */
REAL(DETOUR_SHARE, 0.2, 0, 1);

/* --- Fitting a flow where it disturbs no other --- */

/* A nanosecond of waiting counts as much as so many of later delivery, since it holds a queue. */
WHOLE(WAIT_COST, 2, 1, 64);
/* Routes that are sought by load, and tried. */
WHOLE(ROOMY_ROUTES, 4, 1, 8);
/* The hops by which such a path may be longer than the quickest. */
WHOLE(SPARE_HOPS, 2, 0, 4);
/* A link's toll is 1, plus this times the cube of its load with the flow. */
REAL(CROWDING_TOLL, 6.0, 0, 50);
/* It is this much more if that load is above 1. */
REAL(OVERFULL_TOLL, 100.0, 10, 1000);
/* It is this much more for the link with the highest price, and in proportion for others. */
REAL(PRICE_TOLL, 3.0, 0, 10);
/* It rises by this share for each route over the link on which the flow has found no place. */
REAL(RETRY_TOLL, 1.0, 0.2, 5);
/* After the first plan it rises at random by up to this share, so that tries differ. */
REAL(TOLL_NOISE, 0.3, 0, 1);
/* The toll that the search for a path expects of the links ahead. */
REAL(TOLL_AHEAD, 1.6, 1, 3);
/* The router's candidates that are tried next, unless the network is overloaded. */
WHOLE(FITTED_ROUTES, 8, 1, 32);

/* --- Flows with several instances --- */

/* Phases at which a message is laid out before its route is given up. */
WHOLE(MESSAGE_TRIES, 24, 2, 256);
/* Further ones once it has a place, in search of a shorter message. */
WHOLE(SOUND_MESSAGE_TRIES, 6, 1, 64);
/* A message that takes at most this share longer than on empty links is short enough. */
REAL(LOOSE_MESSAGE, 0.05, 0, 1);
/* Jumps in search of a start that is free in every message of a period. */
WHOLE(MOST_REPEAT_JUMPS, 4096, 256, 65536);
/* Passes over the messages of a period whose windows vary, to meet deadline and jitter. */
WHOLE(VARYING_PASSES, 12, 2, 64);
/* How many of them may fail, each with other priorities. */
WHOLE(VARYING_PRIORITY_TRIES, 3, 1, 8);
/* How often the jitter of such a flow is halved, once its period is settled. */
WHOLE(EVENING_HALVINGS, 4, 0, 16);
/* WAIT_COST for one instance among several. */
WHOLE(INSTANCE_WAIT_COST, 1, 1, 64);
/* Rounds without a gain that end a turn of reordering. */
WHOLE(REORDERING_ROUNDS, 32, 1, 1000);
/* A flow whose journey takes all the time that it has costs this much more, as a share. */
REAL(HASTE_COST, 3.0, 0, 10);
/* A flow that is left out moves up as if the logarithm of its slack were about this much less. */
REAL(URGENCY_STEP, 0.5, 0.05, 2);
/* The share of its priorities that a flow of the shortest cycle tries first. */
REAL(SHORT_CYCLE_QUEUES, 0.42, 0.1, 1);
/* If more than this share of an overloaded plan's flows vary, selection gets all the time. */
REAL(MANY_VARYING, 0.1, 0, 1);
/* A message that takes more than this share longer than on empty links is tightened. */
REAL(TIGHT_MESSAGE, 0.1, 0.01, 1);
/* The most places onto which its frames may then fall, as flows with short cycles see them. */
WHOLE(MOST_FOLDED_PLACES, 12, 1, 64);
/* Passes over a finished plan that do so. */
WHOLE(TIGHTENING_PASSES, 3, 1, 16);
/* Passes over a finished plan that take needless variation out. */
WHOLE(STEADYING_PASSES, 4, 1, 16);
/* The share of the time limit for shortening periods and evening out their windows. */
REAL(STEADYING_SHARE, 0.04, 0, 0.5);

/* --- Repair: forcing a flow in, and evicting others --- */

/* What a flow weighs at first, and gains each time that it has to evict others. */
WHOLE(BASE_WEIGHT, 64, 8, 1024);
/* Steps, for each flow, after which the weight that flows have gained is halved. */
WHOLE(STEPS_PER_HALVING, 20, 2, 200);
/* Candidate routes on which the flows in the way are weighed. */
WHOLE(FORCED_ROUTES, 8, 1, 32);
/* Candidates to draw from if limits bar all of those. */
WHOLE(BARRED_ROUTES, 256, 16, 1024);
/* Of the first, those that are also tried with waits. */
WHOLE(WAITING_ROUTES, 2, 0, 8);
/* Sets of waits that are tried on each. */
WHOLE(WAITING_TRIES, 6, 1, 16);
/* The longest of those waits, as a share of the cycle. */
REAL(MODERATE_WAIT, 0.6, 0, 1);
/* Flows that one move may evict for the sake of a link's limits. */
WHOLE(MOST_VICTIMS, 256, 8, 1024);
/* Steps in which the flows that an objective's move evicted must find places. */
WHOLE(MOST_SETTLING_STEPS, 48, 8, 256);

/* --- Admission: choosing flows when not all fit --- */

/* With more than this share of the flows left out, whole plans are built for chosen flows. */
REAL(SELECTION_LEFT_OUT, 0.01, 0, 0.5);
/* The share of the time limit that this may take. */
REAL(SELECTION_SHARE, 0.6, 0, 1);
/* Rounds without a better plan, after which it ends. */
WHOLE(SELECTION_IDLE_ROUNDS, 40, 1, 200);
/* The load up to which flows are chosen in the first round. */
REAL(SELECTION_LEVEL, 0.94, 0.5, 1);
/* The same, where windows may vary. */
REAL(SELECTION_VARYING_LEVEL, 0.82, 0.5, 1);
/* The most by which a round's level differs from that of the best round. */
REAL(SELECTION_LEVEL_STEP, 0.05, 0, 0.3);
/* In the first round, flows go in order of their cycle divided by their window to this power. */
REAL(SELECTION_WINDOW_WEIGHT, 0.4, 0, 1);
/* The most by which a round's power differs from that of the best round. */
REAL(SELECTION_ORDER_STEP, 0.3, 0, 1);
/* The most that is added to the logarithm of a flow's cost if it was chosen and found no place. */
REAL(SELECTION_PENALTY, 0.1, 0, 1);
/* The share of its price for which link time counts, against utility. */
REAL(COST_SHARE, 0.5, 0, 1);
/* The mean loss that an exchange may bring and still stand, in mean utilities. */
REAL(ADMIT_HEAT, 0.03, 0, 0.3);
/* The most that a flow may evict, in its own weight. */
WHOLE(EVICTED_WEIGHT, 4, 1, 16);
/* The most pending flows that are drawn, to try the one with most utility for its cost. */
WHOLE(ADMIT_DRAWS, 6, 1, 32);
/* The steps, of 100, that move a placed flow instead. */
WHOLE(RELOCATING_PERCENT, 30, 0, 90);
/* Added to each link's price, in mean prices. No plan fills a link whole, so room counts even
 * where it has no price. */
REAL(LEAST_PRICE_SHARE, 2.0, 0, 5);
/* The share of the time limit above which prices are found without routing. */
REAL(PRICING_SHARE, 0.4, 0, 1);
/* The fewest rounds in which prices are adjusted. */
WHOLE(FEWEST_PRICING_ROUNDS, 12, 4, 50);
/* The most rounds in which prices are adjusted. */
WHOLE(PRICING_ROUNDS, 200, 12, 1000);
/* Links looked at, over all of those rounds. */
WHOLE(PRICING_WORK, 12000000, 1000000, 100000000);
/* Optional flows that are offered a place whenever all required flows have one. */
WHOLE(OPTIONAL_TRIES, 2, 0, 16);
/* What an optional flow weighs. */
WHOLE(OPTIONAL_WEIGHT, 8, 1, BASE_WEIGHT);
/* Steps, for each flow, after which a required flow is dropped. */
WHOLE(STUCK_STEPS, 16, 1, 100);
/* How many times dearer than the next optional flow a dropped flow becomes. */
REAL(DROP_PENALTY, 1.2, 1, 2);

/* --- Objectives --- */

/* total_latency: one move in this many stands even if it is worse, to leave a local minimum. */
WHOLE(WORSE_ONCE_IN, 200, 10, 10000);
/* makespan: steps of repair without progress in which a lower one must first be met. */
WHOLE(MAKESPAN_STEPS, 50, 10, 1000);
/* If it is not met, the next try asks for this many times less. */
WHOLE(MAKESPAN_PARTS, 8, 2, 32);
/* peak_metric: the most flows that a move lifts. */
WHOLE(PEAK_LIFTED, 4, 1, 16);
/* The candidate routes that are drawn from. */
WHOLE(PEAK_CANDIDATES, 32, 4, 256);
/* Draws for each lifted flow. */
WHOLE(PEAK_ROUTES, 2, 1, 8);
/* The most phases that are tried on a route. */
WHOLE(PEAK_PHASES, 40, 4, 256);
/* One move in this many forces its first flow onto a route. */
WHOLE(EVICT_ONCE_IN, 16, 2, 256);
/* Steps, for each flow, in which the heat falls to 0 and starts over. */
WHOLE(COOLING_STEPS_PER_FLOW, 200, 20, 2000);
/* At first, a move may add this many flows' share of the pressure. */
WHOLE(PEAK_HEAT, 4, 0, 16);
/* The most links of a cut onto which flows are packed for the bound on peak_metric. */
WHOLE(MOST_CUT_LINKS, 64, 4, 256);
/* The most flows of a problem for which that is tried. */
WHOLE(MOST_CUT_FLOWS, 64, 4, 256);
/* The work that this packing may take. */
WHOLE(PACKING_WORK, 200000000, 1000000, 2000000000);

/* --- Shortening waits, and widening the gaps for other traffic --- */

/* Nanoseconds for which both may go on past the time limit, which an overloaded spec uses up. */
WHOLE(POLISH_GRACE, 333333333, 0, 1000000000);
/* The most passes over the flows that wait. */
WHOLE(TRIM_PASSES, 4, 1, 16);
/* The work after which no further pass begins. */
WHOLE(TRIM_WORK, 20000000, 1000000, 1000000000);
/* The work that may be spent in vain on routes without waits. */
WHOLE(TRIM_DETOUR_WORK, 10000000, 0, 1000000000);
/* Bisections of one flow's longest wait. */
WHOLE(TRIM_HALVINGS, 6, 1, 20);
/* The work that widening may take. */
WHOLE(WIDENING_WORK, 40000000, 1000000, 400000000);
/* The same, for each window on a port that is worth it. */
WHOLE(WIDENING_WORK_PER_WINDOW, 250000, 10000, 2500000);
/* Rounds, each of which chooses those ports again. */
WHOLE(WIDENING_ROUNDS, 6, 2, 20);
/* The load above which frames wait at a port if that shortens their gate's opening. */
REAL(CROWDED_LOAD, 0.5, 0, 1);
/* The share of a port's time that is not worth a search. */
REAL(SLIGHT_LOSS, 0.002, 0, 0.05);
/* A port costs its loss to this power, so that the worst counts most. */
WHOLE(LOSS_EXPONENT, 4, 1, 8);
/* The mean rise in that cost that a move of the first round may bring and still stand. */
REAL(WIDENING_HEAT, 0.002, 0, 0.02);
/* The most ports that are drawn, to work on the one that loses most. */
WHOLE(WIDENING_DRAWS, 16, 1, 64);
/* The most flows that a move lifts. */
WHOLE(WIDENING_LIFTED, 4, 1, 16);
/* Runs of free phases that are tried on a route. */
WHOLE(WIDENING_RUNS, 24, 2, 128);
/* A gap that a list gives up counts this much, so that the search can join it to another. */
REAL(LOST_GAP_WORTH, 0.1, 0, 1);
/* The most windows of a list whose gaps are followed. */
WHOLE(MOST_FOLDED_WINDOWS, 4096, 256, 65536);

/* --- When a query of the timetable gives up, as if nothing were free --- */

/* Jumps of the phase after which it is worked out how soon the free phases repeat. */
WHOLE(FEW_JUMPS, 1 << 10, 1 << 6, 1 << 14);
/* Jumps of the phase on a route. */
WHOLE(MOST_ROUTE_JUMPS, 1 << 16, FEW_JUMPS, 1 << 20);
/* Jumps of a free gap on a wire. */
WHOLE(MOST_WIRE_JUMPS, 1 << 12, 1 << 6, 1 << 16);
/* Jumps of a hold in a queue. */
WHOLE(MOST_QUEUE_JUMPS, 256, 16, 4096);
/* Runs of free phases that a detour carries along. */
WHOLE(DETOUR_RUNS, 128, 8, 1024);
/* The work of one search for a detour. */
WHOLE(DETOUR_WORK, 1 << 18, 1 << 12, 1 << 22);
/* Steps of one search for waits. */
WHOLE(WAIT_STEPS, 96, 16, 1024);
/* More of them, for each hop. */
WHOLE(WAIT_STEPS_PER_HOP, 24, 4, 256);
/* Placements with waits that the links' limits may refuse. */
WHOLE(MOST_REFUSALS, 4, 1, 16);
/* Phases at which a list metric is tried against its limit. */
WHOLE(MOST_METRIC_TRIES, 256, 8, 1024);
/* Phases at which a gate list is tried. */
WHOLE(MOST_GATE_TRIES, 16, 2, 128);
/* Windows on a link up to which its whole gate list is built, where a quicker test says no. */
WHOLE(FEW_WINDOWS, 16, 4, 64);
/* Phases that just fit a port's list, drawn for a flow that has found no other place. */
WHOLE(SNUG_TRIES, 12, 2, 64);
/* One in this many such flows takes the last of those phases by force. */
WHOLE(SNUG_FORCING, 4, 2, 16);
/* Repeats of a shorter cycle within which a flow that evicts looks for its phase. */
WHOLE(MOST_REPEATS, 64, 4, 1024);
/* Draws of random waits, to find some that keep the flow's own rules. */
WHOLE(WAIT_DRAWS, 8, 1, 64);

/* --- Tasks, chains and constraints --- */

/* A try gives up after placing this often, and so much more often for each of its activities. */
WHOLE(PLACINGS_FOR_A_TRY, 60, 10, 1000);
WHOLE(PLACINGS_FOR_AN_ACTIVITY, 20, 2, 200);
/* The most candidate routes that a try compares for one flow. */
WHOLE(TIED_ROUTES, 4, 2, 16);
/* Tries for each group or unit in the first plan. */
WHOLE(CONSTRUCTION_TRIES, 4, 2, 32);
/* With more groups than this, the first plan spreads them over the cycle, if they then fit. */
WHOLE(MOST_PACKED_GROUPS, 500, 50, 10000);
/* A move looks at 4 members that are tied to its unit, doubled fewer times than this. */
WHOLE(RUIN_DOUBLINGS, 8, 1, 16);
/* The most activities that a move takes out because they share a node or link with its unit. */
WHOLE(MOST_RIVALS, 6, 1, 32);
/* Tries to put back a unit that a move took out: at its old latency, and then at any. */
WHOLE(PUT_BACK_TRIES, 3, 1, 16);
/* So many of those units may evict others in turn, while some unit is pending. */
WHOLE(FORCES_IN_A_MOVE, 3, 0, 32);
/* Draws for a chain that is above its lower bound. */
WHOLE(UNIT_DRAWS, 16, 0, 256);
/* A move seeks to save a chain's excess over that bound, halved fewer times than this. */
WHOLE(TARGET_HALVINGS, 12, 1, 40);
/* The work that counts as one step of patience. */
WHOLE(WORK_OF_A_TIED_STEP, 400, 16, 10000);
/* Tries of an update for one tie. The later ones move more of what runs. */
WHOLE(UPDATE_TIE_TRIES, 96, 8, 1024);

#undef WHOLE
#undef REAL
