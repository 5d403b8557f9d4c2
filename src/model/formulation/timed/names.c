#include "model/formulation/timed/timed.h"

const char *subject_name(const Subject *subject, const char *family) {
    return subject->rules.is_trial ? "" : NAME(subject->rules.model, family, subject->label);
}

const char *copy_name(const Subject *subject, const char *family, const Copy *copy) {
    return subject->rules.is_trial ? "" : NAME(subject->rules.model, family, copy->label);
}

const char *visit_name(const Subject *subject, const char *family, const Visit *visit) {
    return step_name(subject, family, visit, NULL);
}

const char *step_name(const Subject *subject, const char *family, const Visit *in,
                      const Visit *out) {
    if (subject->rules.is_trial) {
        return "";
    }
    const char *const *links = subject->formulator->labels.links;
    return NAME(subject->rules.model, family, subject->timed->copies[in->copy].label,
                links[visit_link(in)], out ? links[visit_link(out)] : NULL);
}
