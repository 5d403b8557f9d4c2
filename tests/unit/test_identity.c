/* Identities are unique, honour the spec, and survive from plan to plan. */
#include "unit.h"

#include "base/rng.h"
#include "plan/identity.h"

enum { FLOWS = 12, SCHEDULED = 8 };

typedef struct {
    Flow flows[FLOWS];
    PlanFlow planned[FLOWS];
    Problem problem;
    Plan plan;
} Scene;

static void set_scene(Scene *scene, Arena *arena) {
    for (FlowId id = 0; id < FLOWS; id++) {
        const char *name = arena_printf(arena, "f[%u]", id);
        scene->flows[id] = (Flow){.name = name, .redundancy = 1, .listeners.count = 1};
        scene->planned[id] = (PlanFlow){.name = name, .flow = id};
    }
    scene->problem = (Problem){.flows = scene->flows, .flow_count = FLOWS};
    scene->plan = (Plan){.flows = scene->planned,
                         .flow_count = SCHEDULED,
                         .unscheduled = scene->planned + SCHEDULED,
                         .unscheduled_count = FLOWS - SCHEDULED};
}

static const PlanFlow *flow_of(const Plan *plan, FlowId id) {
    return id < SCHEDULED ? &plan->flows[id] : &plan->unscheduled[id - SCHEDULED];
}

/* Few addresses and VLANs, so that choices collide. Only one of the two is ever given. */
static void draw_wishes(Flow *flow, Rng *rng) {
    uint64_t given = rng_below(rng, 3);
    flow->redundancy = 1 + (uint32_t)rng_below(rng, 3);
    flow->mac = given == 1 ? 1 + rng_below(rng, 2) : 0;
    flow->vlan = (uint16_t)(given == 2 ? 2 + rng_below(rng, 3) : 0);
}

static void check_unique_and_as_given(const Scene *scene, const Plan *plan) {
    for (FlowId a = 0; a < FLOWS; a++) {
        const Flow *flow = &scene->flows[a];
        const PlanFlow *first = flow_of(plan, a);
        CU_ASSERT(first->mac != 0 && first->vlan != 0);
        CU_ASSERT(!flow->mac || flow->mac == first->mac);
        CU_ASSERT(!flow->vlan || flow->vlan == first->vlan);
        for (FlowId b = 0; b < a; b++) {
            const PlanFlow *second = flow_of(plan, b);
            CU_ASSERT(first->mac != second->mac ||
                      identity_vlan(first, flow->redundancy - 1) < second->vlan ||
                      identity_vlan(second, scene->flows[b].redundancy - 1) < first->vlan);
        }
    }
}

static void identities_are_unique_through_changes(void) {
    Rng rng = {1};
    Arena arena = {0};
    Scene scene;
    set_scene(&scene, &arena);
    const Plan *old = NULL;
    for (int round = 0; round < 500; round++) {
        draw_wishes(&scene.flows[rng_below(&rng, FLOWS)], &rng);
        old = identity_complete(&scene.problem, &scene.plan, old, &arena);
        check_unique_and_as_given(&scene, old);
    }
    arena_free(&arena);
}

static void a_chosen_vlan_survives_a_newcomer(void) {
    Arena arena = {0};
    Scene scene;
    set_scene(&scene, &arena);
    scene.flows[9].mac = 0x020000000001;
    const Plan *old = identity_complete(&scene.problem, &scene.plan, NULL, &arena);
    CU_ASSERT_EQUAL(flow_of(old, 9)->vlan, 2);
    scene.flows[0].mac = 0x020000000001;
    const Plan *fresh = identity_complete(&scene.problem, &scene.plan, NULL, &arena);
    CU_ASSERT_EQUAL(flow_of(fresh, 9)->vlan, 3);
    const Plan *next = identity_complete(&scene.problem, &scene.plan, old, &arena);
    CU_ASSERT_EQUAL(flow_of(next, 9)->vlan, 2);
    CU_ASSERT_EQUAL(flow_of(next, 0)->vlan, 3);
    CU_ASSERT_EQUAL(flow_of(identity_complete(&scene.problem, next, NULL, &arena), 9)->vlan, 2);
    arena_free(&arena);
}

static void a_chosen_address_depends_on_the_name_alone(void) {
    Arena arena = {0};
    Scene scene;
    set_scene(&scene, &arena);
    const Plan *first = identity_complete(&scene.problem, &scene.plan, NULL, &arena);
    scene.flows[0].name = "f[7]";
    scene.flows[7].name = "other";
    const Plan *second = identity_complete(&scene.problem, &scene.plan, NULL, &arena);
    CU_ASSERT_EQUAL(flow_of(second, 0)->mac, flow_of(first, 7)->mac);
    CU_ASSERT(mac_is_group(flow_of(second, 0)->mac));
    CU_ASSERT_STRING_EQUAL(show_mac(0x031f000000a0, '-').text, "03-1f-00-00-00-a0");
    arena_free(&arena);
}

UNIT_MAIN(TEST(identities_are_unique_through_changes), TEST(a_chosen_vlan_survives_a_newcomer),
          TEST(a_chosen_address_depends_on_the_name_alone))
