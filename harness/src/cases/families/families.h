/* The families of cases. Each is one file here, and one entry in the list in suite.c. */
#ifndef CASES_FAMILIES_H
#define CASES_FAMILIES_H

#include "cases/framing.h"

typedef void case_family(case_draft *draft);

case_family family_controls, family_values, family_boundaries, family_codes, family_vectors,
    family_text, family_structure, family_skip, family_skip_root, family_sync, family_crc,
    family_frames, family_multiplex, family_routing, family_overruns, family_frame_overruns,
    family_encoder, family_receiver, family_conversion, family_neighbours, family_signs,
    family_counts, family_selectors, family_state;

typedef void application_family(case_draft *draft, application_map *map);
typedef void place_family(case_draft *draft, application_map *map, model_place *place);

void each_application(case_draft *draft, application_family *make);
/* Each structure and component of each application. */
void each_record(case_draft *draft, place_family *make);

/* Begins a case on a place's layout, with an id such as pki/KIND/Logo.src/NAME. `field` and
 * `requirement_id` may be NULL. Its control is the least case of the place. */
void place_begin(case_draft *draft, const model_place *place, const char *requirement_id,
                 const char *kind, const tpeg_field *field, const char *name);
/* The place at which a class has its cases, or NULL. */
const model_place *place_of(const application_map *map, const tpeg_type *type);
/* The case that place_begin gave such an id, or NULL. */
const test_case *place_case(const case_draft *draft, const model_place *place, const char *kind,
                            const tpeg_field *field, const char *name);
/* Stages a place with a field in it. Returns the field's value, or the first of a list, and makes
 * it the focus. The control becomes the case that has this field alone. */
tpeg_node *place_stage_field(case_draft *draft, const model_place *place, const tpeg_field *field);
/* Stages a place with all that is sure in it, and its full case as the control. */
tpeg_node *place_stage_full(case_draft *draft, const model_place *place);
/* Ends a valid case with an ordinary message after the one that holds `node`, to show a decoder
 * that has lost its place. In the SNI, the service's name stands last. */
const test_case *end_with_neighbour(case_draft *draft, const tpeg_node *node);
/* Adds the mirrors of a valid case for decoding and encoding a bare message. */
void mirror_message(case_draft *draft, const test_case *test);

/* For commands alone. They come last. */
case_family family_probes, family_contrasts, family_misplaced;

/* The one family that depends on the subject. */
void family_limits(case_draft *draft, subject_limits limits);

/* The name of the primitive beneath a type, such as IntUnLoMB for Duration. */
const char *primitive_name(const tpeg_type *type);

#endif
