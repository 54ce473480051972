/* Any bytes as a stream.
 * - Decoding succeeds, and each byte is in exactly one unit.
 * - Each tree and each diagnostic stays within its unit.
 * - Encoding a unit's tree gives the unit's bytes. */
#include "invariant.h"

static tpeg_reader unread;

static tpeg_status check_unit(void *context, const tpeg_unit *unit)
{
    const uint8_t *const *start = context;
    INVARIANT(unit->offset == (uint64_t)(unread.at - *start), "a unit begins where the last ended");
    tpeg_reader own = tpeg_read_part(&unread, unit->size);
    INVARIANT(!own.failed && unit->size > 0, "a unit is a part of the input");

    bool inflated = tpeg_child(unit->frame, &tpeg_frame_fields[TPEG_F_COMPRESSED]);
    check_tree(unit->frame, inflated ? NULL : unit->bytes, unit->size);
    check_diagnostics(unit->diagnostics, unit->frame);
    for (size_t i = 0; i < unit->diagnostics->count; i++) {
        const tpeg_diagnostic *found = &unit->diagnostics->items[i];
        INVARIANT(tpeg_unit_offset(unit, found->node, found->offset) <= unit->offset + unit->size,
                  "a diagnostic's offset is in its unit");
    }
    check_encoding(unit->frame, own.at, unit->size);
    return TPEG_OK;
}

void tpeg_fuzz_target(const uint8_t *bytes, size_t size)
{
    static tpeg_decoder *decoder;
    static const uint8_t *start;
    if (!decoder)
        decoder = tpeg_decoder_new(NULL, tpeg_fuzz_registry(), check_unit, (void *)&start);
    start = bytes;
    unread = tpeg_reader_of(bytes, size);
    tpeg_decoder_reset(decoder);
    tpeg_decoder_push(decoder, bytes, size);
    INVARIANT(tpeg_decoder_finish(decoder) == TPEG_OK, "no input makes decoding fail");
    INVARIANT(tpeg_left(&unread) == 0, "the units cover the input");
}
