/* Any bytes as a stream, decoded with every role skimmed and with none.
 * - The diagnostics are the same.
 * - So are the role and the extent of every node, down to the parts of the messages. */
#include "invariant.h"

enum { PART_DEPTH = 4 }; /* below the frame: multiplex, component frame, message, part */

typedef struct {
    tpeg_decoder *decoder;
    tpeg_writer log;
    bool past_value_limit;
} listener;

static void log_place(listener *self, const tpeg_field *field, uint32_t offset, uint32_t detail)
{
    uint32_t entry[] = {field ? field->serial : 0, offset, detail};
    tpeg_write_bytes(&self->log, entry, sizeof entry);
}

static void log_tree(listener *self, const tpeg_node *node, int depth)
{
    log_place(self, node->field, node->offset, node->size);
    for (node = tpeg_first(node); node && depth < PART_DEPTH; node = node->next)
        log_tree(self, node, depth + 1);
}

static tpeg_status log_unit(void *context, const tpeg_unit *unit)
{
    listener *self = context;
    check_tree(unit->frame, NULL, 0);
    log_tree(self, unit->frame, 0);
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        const tpeg_diagnostic *found = &unit->diagnostics->items[i];
        log_place(self, found->field, found->offset, found->code);
        self->past_value_limit |= found->code == TPEG_D_VALUE_LIMIT;
    }
    return TPEG_OK;
}

static void skim_every_role(tpeg_decoder *decoder, const tpeg_registry *registry)
{
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        for (size_t j = 0; j < model->type_count; j++)
            for (size_t k = 0; k < model->types[j]->field_count; k++)
                tpeg_decoder_skim(decoder, &model->types[j]->fields[k]);
    }
}

static void listen_to(listener *self, const uint8_t *bytes, size_t size)
{
    self->log.size = 0;
    self->past_value_limit = false;
    tpeg_decoder_reset(self->decoder);
    tpeg_decoder_push(self->decoder, bytes, size);
    INVARIANT(tpeg_decoder_finish(self->decoder) == TPEG_OK, "no input makes decoding fail");
}

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    static listener skimming, thorough;
    if (!thorough.decoder) {
        thorough.decoder = tpeg_decoder_new(NULL, tpeg_fuzz_registry(), log_unit, &thorough);
        skimming.decoder = tpeg_decoder_new(NULL, tpeg_fuzz_registry(), log_unit, &skimming);
        skim_every_role(skimming.decoder, tpeg_fuzz_registry());
    }
    listen_to(&thorough, bytes, size);
    listen_to(&skimming, bytes, size);
    /* Skimmed values have no nodes, so they do not count towards that limit. */
    INVARIANT(thorough.past_value_limit ||
                  same_bytes(&skimming.log, thorough.log.bytes, thorough.log.size),
              "skimming changes no diagnostic and no extent");
}
