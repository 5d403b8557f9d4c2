#include "sheet/workbook/contents.h"

#include "base/strmap.h"

enum { MOST_RELATIONSHIPS = 100000 };

/* A part's pointer to another. */
typedef struct {
    const char *kind; /* the last word of its type, such as "worksheet" */
    const char *part;
} Relationship;

typedef struct {
    Text folder; /* of the part that they belong to, with its last `/` */
    VEC(Relationship) all;
    StrMap ids;
} Relationships;

static const char *after_last_slash(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *keep(Package *package, const char *text) {
    return arena_text(&package->arena, text, strlen(text));
}

static void add_relationship(PartReader *reader, const char *name, const char **attributes) {
    Relationships *relationships = reader->context;
    Package *package = reader->package;
    if (!part_is(name, "Relationship")) {
        return;
    }
    if (relationships->all.count == MOST_RELATIONSHIPS) {
        package_exceed(package, "it has more than %d parts", MOST_RELATIONSHIPS);
        return;
    }
    const char *id = keep(package, part_attribute(attributes, "Id", ""));
    const char *target = part_attribute(attributes, "Target", "");
    Relationship found = {keep(package, after_last_slash(part_attribute(attributes, "Type", ""))),
                          *target == '/' ? keep(package, target + 1)
                                         : arena_printf(&package->arena, "%.*s%s",
                                                        TEXT_ARGS(relationships->folder), target)};
    strmap_add(&relationships->ids, &package->arena, id, strlen(id),
               (uint32_t)relationships->all.count);
    VEC_PUSH(&relationships->all, found);
}

/* Those of "xl/workbook.xml" lie in "xl/_rels/workbook.xml.rels", and those of the archive itself
 * belong to "". Release `all`. */
static Relationships read_relationships(Package *package, const char *part) {
    const char *file = after_last_slash(part);
    Relationships found = {.folder = {part, (size_t)(file - part)}};
    package_read_part(
        package, arena_printf(&package->arena, "%.*s_rels/%s.rels", TEXT_ARGS(found.folder), file),
        (PartReader){.enter = add_relationship, .context = &found});
    return found;
}

static const char *part_of_kind(const Relationships *relationships, const char *kind) {
    for (size_t i = 0; i < relationships->all.count; i++) {
        if (strcmp(relationships->all.items[i].kind, kind) == 0) {
            return relationships->all.items[i].part;
        }
    }
    return NULL;
}

static bool is_set(const char **attributes, const char *name) {
    const char *value = part_attribute(attributes, name, "");
    return part_is(value, "1") || part_is(value, "true");
}

typedef struct {
    Contents contents;
    Relationships relationships;
} Listing;

static void add_sheet(Listing *listing, const char **attributes, Package *package) {
    const char *id = part_attribute(attributes, "id", "");
    uint32_t index = strmap_get(&listing->relationships.ids, id, strlen(id));
    const Relationship *found = index == NONE ? NULL : &listing->relationships.all.items[index];
    if (found && part_is(found->kind, "worksheet") &&
        listing->contents.sheets.count < listing->relationships.all.count) {
        SheetEntry sheet = {keep(package, part_attribute(attributes, "name", "")), found->part,
                            !part_is(part_attribute(attributes, "state", "visible"), "visible")};
        VEC_PUSH(&listing->contents.sheets, sheet);
    }
}

static void read_entry(PartReader *reader, const char *name, const char **attributes) {
    Listing *listing = reader->context;
    if (part_is(name, "sheet")) {
        add_sheet(listing, attributes, reader->package);
    } else if (part_is(name, "workbookPr")) {
        listing->contents.dates_from_1904 |= is_set(attributes, "date1904");
    } else if (part_is(name, "calcPr")) {
        listing->contents.is_uncalculated = is_set(attributes, "fullCalcOnLoad");
    }
}

/* NULL after a fault. */
static const char *find_main_part(Package *package) {
    if (!package_has_part(package, "_rels/.rels")) {
        package_fail(package, "it is an archive, but no workbook in the format .xlsx");
        return NULL;
    }
    Relationships root = read_relationships(package, "");
    const char *part = part_of_kind(&root, "officeDocument");
    VEC_FREE(&root.all);
    const char *ending = part ? strrchr(part, '.') : NULL;
    if (!ending || strcmp(ending, ".xml") != 0) {
        package_fail(package, "it is no workbook in the format .xlsx");
    }
    return package->fault ? NULL : part;
}

Contents contents_read(Package *package) {
    const char *part = package->fault ? NULL : find_main_part(package);
    if (!part) {
        return (Contents){0};
    }
    Listing listing = {.relationships = read_relationships(package, part)};
    package_read_part(package, part, (PartReader){.enter = read_entry, .context = &listing});
    listing.contents.strings = part_of_kind(&listing.relationships, "sharedStrings");
    listing.contents.styles = part_of_kind(&listing.relationships, "styles");
    VEC_FREE(&listing.relationships.all);
    if (listing.contents.sheets.count == 0) {
        package_fail(package, "it has no sheet with cells");
    }
    return listing.contents;
}
