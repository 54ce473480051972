/* The plainest streams, on which all other cases build. */
#include "cases/families/families.h"

static void add_controls(case_draft *draft, application_map *map)
{
    const char *name = map->model->name;
    bool is_name = is_sni(map->model);
    draft_begin(draft, map, "ssf.frame.service", "%s/control/plain", name);
    draft_says(draft, is_name ? "One frame with GST1, GST7 and the name of the service"
                              : "One frame with the SNI and one ordinary message");
    draft->expect.focus = framing_payload(draft, ITEM_MUST);
    draft->test.quick = true;
    map->plain = draft_end(draft);
    if (!map->plain)
        suite_bug(draft->test.id,
                  "the smallest message of this model does not fit its own lengths");
    mirror_message(draft, map->plain);
    draft_mirror(draft, map->plain, OP_ENCODE_STREAM);

    draft_begin(draft, map, is_name ? "ssf.service.several" : "ssf.frame.sequence",
                "%s/control/three-frames", name);
    draft_says(draft, is_name ? "Three frames, each with the SNI of another service"
                              : "Three frames, each with the SNI and one ordinary message");
    for (int i = 0; i < 3; i++)
        framing_payload(draft, ITEM_MUST);
    draft->expect.like_control = true;
    draft->expect.feature = is_name ? "following several services at once" : NULL;
    draft->test.quick = true;
    map->three = draft_end(draft);
    draft_mirror(draft, map->three, OP_ENCODE_STREAM);
}

void family_controls(case_draft *draft)
{
    each_application(draft, add_controls);
}
