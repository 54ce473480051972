/* What the decoder's diagnostics weigh against a sender. */
#include "validate/checks.h"

#include <string.h>

/* 18234-3 9.2.8: a later version may give a meaning to what the model leaves unassigned. */
static bool declares_later_version(const validator *self, const tpeg_node *node)
{
    const seen_component *component = component_around(self, node);
    const tpeg_model *model = component && component->has_version ? component->application : NULL;
    return model && (component->major << 8 | component->minor) > (model->major << 8 | model->minor);
}

static bool is_of_model(const tpeg_type *type, const char *name)
{
    return type->model && strcmp(type->model->name, name) == 0;
}

static void check_unassigned(validator *self, const tpeg_diagnostic *found)
{
    const tpeg_node *node = found->node;
    bool is_part_code = is_of_model(tpeg_type_of(node), "mmc");
    flag_diagnostic(self, is_part_code ? RULE_MMC_PART_CODES : found->code,
                    declares_later_version(self, node) ? WEIGHT_NOTE : WEIGHT_FAULT, found);
}

static void check_surplus(validator *self, const tpeg_diagnostic *found)
{
    const tpeg_type *type = found->field->type;
    if (!is_of_model(type, "sni"))
        flag_diagnostic(self, found->code, WEIGHT_FAULT, found);
    else /* Table 5 of 18234-3 allows several logos, and 7.4 does not. */
        flag_diagnostic(self, RULE_SNI_COMPONENT_ONCE,
                        strcmp(type->name, "ServiceLogo") == 0 ? WEIGHT_UNSURE : WEIGHT_FAULT,
                        found);
}

static bool is_field(const tpeg_node *node, const char *model, const char *owner, const char *name)
{
    return node->field->owner && tpeg_type_is(node->field->owner, model, owner) &&
           strcmp(node->field->name, name) == 0;
}

/* The header of a component frame does not hold. If the SCID in it is that of an encrypted
 * component, encryption is the likeliest cause (18234-3 9.2.1.4). */
static rule_number rule_of_header(const validator *self, const tpeg_diagnostic *found)
{
    const tpeg_node *frame = found->node;
    const seen_component *component = self->service && frame->raw && frame->size > 0
                                          ? self->service->components[frame->bytes[0]]
                                          : NULL;
    return component && component->is_encrypted ? RULE_SNI_PLAIN_HEADER : found->code;
}

/* A sync word at the very start is no chance, so its frame is judged. */
static bool precedes_first_frame(const validator *self, const tpeg_diagnostic *found)
{
    return self->in_lead && (found->code == TPEG_D_GARBAGE ||
                             (found->code == TPEG_D_HEADER_CRC && self->unit->offset > 0));
}

static void check_diagnostic(validator *self, const tpeg_diagnostic *found)
{
    switch (found->code) {
    case TPEG_D_UNROUTED: /* check_unlisted knows more of it */
        break;
    case TPEG_D_SPARE_BITS:
    case TPEG_D_UNASSIGNED_CODE:
        check_unassigned(self, found);
        break;
    case TPEG_D_SURPLUS_COMPONENT:
        check_surplus(self, found);
        break;
    case TPEG_D_COMPONENT_HEADER_CRC:
        flag_diagnostic(self, rule_of_header(self, found), WEIGHT_FAULT, found);
        break;
    case TPEG_D_RANGE: /* only a note of 18234-3 9.3.2 rules out SCID 0 */
        flag_diagnostic(self,
                        is_field(found->node, "sni", "RelatedServiceLine", "scid")
                            ? RULE_SNI_RELATED_SCID
                            : found->code,
                        WEIGHT_FAULT, found);
        break;
    case TPEG_D_NEEDS: /* 18234-7 7.2.3.2.1 lets this flag be sent, and has decoders ignore it */
        if (!is_field(found->node, "pki", "InformationFor", "prohibited"))
            flag_diagnostic(self, found->code, WEIGHT_FAULT, found);
        break;
    default:
        flag_diagnostic(self, found->code, WEIGHT_FAULT, found);
    }
}

static bool is_damage(tpeg_code code)
{
    return tpeg_describe_code(code)->severity == TPEG_DAMAGE && code != TPEG_D_GARBAGE &&
           code != TPEG_D_INPUT_ENDS && code != TPEG_D_SURPLUS_COMPONENT;
}

bool check_diagnostics(validator *self, const tpeg_diagnostics *diagnostics)
{
    bool damaged = false;
    for (size_t i = 0; i < diagnostics->count; i++) {
        const tpeg_diagnostic *found = &diagnostics->items[i];
        if (!precedes_first_frame(self, found)) {
            check_diagnostic(self, found);
            damaged |= is_damage(found->code);
        } else if (self->frames > 0) {
            flag_at(self, TPEG_D_INPUT_ENDS, WEIGHT_NOTE, 0,
                    "other bytes come before the first frame");
        }
    }
    return damaged;
}

void check_bare_text(validator *self, const tpeg_node *root)
{
    for (const tpeg_node *node = root; node; node = tpeg_walk(root, node)) {
        unsigned flaws = 0;
        if (tpeg_type_of(node)->kind == TPEG_STRING)
            tpeg_text_decode(&self->form.text, self->options.character_table, node->bytes,
                             node->size, NULL, &flaws);
        tpeg_diagnostic found = {TPEG_D_INVALID_TEXT, node->offset, node, NULL};
        if (flaws & TPEG_TEXT_INVALID)
            check_diagnostic(self, &found);
    }
}
