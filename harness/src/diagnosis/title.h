/* A condition and a symptom in words, and the rule that they break. */
#ifndef DIAGNOSIS_TITLE_H
#define DIAGNOSIS_TITLE_H

#include "base/arena.h"
#include "diagnosis/spectrum.h"

/* `crash` is the signature of a crash or a hang, of which the title quotes the start. */
const char *title_of(memory_arena *words, const suite *all, const condition *cause,
                     const sample *example, const char *crash);
/* Whether the title and the requirement come from the features, and not from the example's case. */
bool title_names_feature(const suite *all, const condition *cause, const sample *example);
const requirement *title_requirement(const suite *all, const condition *cause,
                                     const sample *example);

#endif
