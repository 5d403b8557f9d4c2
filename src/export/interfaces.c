/* interfaces.c: the names by which a device knows its ports. */
#include "base/names.h"
#include "base/text.h"
#include "export/codes.h"
#include "export/format.h"

/* "sw1-eth2" for the third link out of sw1. Unlike "eth2", no real device has it by chance. */
static const char *made_up_name(const Export *export, LinkId port, NameSet *names) {
    const Node *node = &export->problem->nodes[export_owner(export, port)];
    const char *stem = names_plain(node->name, export->arena);
    const char *name =
        arena_printf(export->arena, "%s-eth%u", stem, interfaces_position(export, port));
    if (*stem && strlen(name) <= LONGEST_LINUX_INTERFACE &&
        names_take(names, name, export->arena)) {
        return name;
    }
    return names_take_like(names, arena_printf(export->arena, "tsn%u", port), export->arena);
}

static int by_id(const void *a, const void *b) {
    return COMPARE(*(const LinkId *)a, *(const LinkId *)b);
}

uint32_t interfaces_position(const Export *export, LinkId port) {
    IdList out = export->problem->nodes[export_owner(export, port)].out;
    return (uint32_t)((const LinkId *)bsearch(&port, out.ids, out.count, sizeof port, by_id) -
                      out.ids);
}

static void warn_of_made_up_names(const Export *export, Ports used, Diag *diag) {
    LinkId first = NONE;
    size_t count = 0;
    for (uint32_t i = 0; i < used.count; i++) {
        if (!export->problem->links[used.ids[i]].interface && count++ == 0) {
            first = used.ids[i];
        }
    }
    if (count > 0) {
        diag_warning(diag, W_INTERFACE_MADE_UP, export->problem->links[first].span,
                     "the export makes up the name of %zu port%s, such as `%s` for `%s`", count,
                     plural(count), export->interfaces[first], export_label(export, first));
        diag_help(diag, "give each link the name that its device uses: `interface = \"eth0\";`");
    }
}

/* Every link is named, so that a name depends neither on --node nor on the plan. */
void interfaces_name(Export *export, Ports used, Diag *diag) {
    const Problem *problem = export->problem;
    NameSet names = {0};
    export->interfaces = ARENA_ARRAY(export->arena, const char *, problem->link_count);
    for (LinkId link = 0; link < problem->link_count; link++) {
        export->interfaces[link] = problem->links[link].interface;
        if (export->interfaces[link]) {
            names_take(&names, export->interfaces[link], export->arena);
        }
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (!export->interfaces[link]) {
            export->interfaces[link] = made_up_name(export, link, &names);
        }
    }
    warn_of_made_up_names(export, used, diag);
}
