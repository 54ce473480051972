/* Selectors past their last known bit: the very next bits, and more bits than a machine word has.
 */
#include <string.h>

#include "cases/families/families.h"

enum { BITS_A_BYTE = 7, FIRST_BIT = 0x40, LONGEST = 12, FIVE_BYTES = 5, ATTRIBUTE_BYTES = 16 };

/* The number of the bit after the last that has a meaning. */
static size_t first_unknown_bit(const tpeg_type *type)
{
    size_t next = 0;
    for (size_t i = 0; i < type->attribute_count; i++)
        if (type->fields[i].presence == TPEG_SELECTED && type->fields[i].bit >= next)
            next = type->fields[i].bit + 1U;
    return next;
}

static bool has_long_string(const tpeg_type *type)
{
    for (size_t i = 0; i < type->attribute_count; i++)
        if (type->fields[i].type->prefix == TPEG_PREFIX_U16)
            return true;
    return false;
}

static void end(case_draft *draft, const model_place *place, const tpeg_node *record)
{
    draft->expect.like_control = true;
    draft->test.for_exec &= place_is_central(place);
    const test_case *test = end_with_neighbour(draft, record);
    if (place_is_central(place))
        draft_mirror(draft, test, OP_DECODE_MESSAGE);
}

/* 18234-7 A.4.1.3 sets no limit to the bytes of a BitArray. */
static void add_five_bytes(case_draft *draft, const model_place *place)
{
    static const uint8_t zeros[FIVE_BYTES];
    place_begin(draft, place, "typ.bit-array", "form", NULL, "five-byte-selector");
    draft_says(draft, "%s with a selector of five bytes, the last of them with no bit set",
               place->type->name);
    tpeg_node *record = place_stage_full(draft, place);
    must(tpeg_add_bytes(draft->arena, record, &tpeg_spare, zeros, sizeof zeros));
    draft->test.for_exec = place->cost <= 2;
    end(draft, place, record);
}

typedef struct {
    const char *name;
    size_t first, count;
    bool is_full; /* else the known bits are clear, so a bit that is taken for one of them shows */
    bool for_exec;
} unknown_bits;

/* Their attributes are bytes of 1, which a decoder of a later version can read as a number, a code,
 * a list or a short string. */
static void add_bits(case_draft *draft, const model_place *place, unknown_bits bits)
{
    uint8_t selector[LONGEST] = {0}, ones[ATTRIBUTE_BYTES];
    size_t last = bits.first + bits.count - 1;
    for (size_t bit = bits.first; bit <= last; bit++)
        selector[bit / BITS_A_BYTE] |= (uint8_t)(FIRST_BIT >> bit % BITS_A_BYTE);
    memset(ones, 1, sizeof ones);
    place_begin(draft, place, "ssf.skip.selector", "skip", NULL, bits.name);
    if (bits.count == 1)
        draft_says(draft, "%s with the unknown selector bit %zu set, and bytes for its attribute",
                   place->type->name, last);
    else
        draft_says(draft,
                   "%s with the unknown selector bits %zu to %zu set, and bytes for their "
                   "attributes",
                   place->type->name, bits.first, last);
    tpeg_node *record = bits.is_full ? place_stage_full(draft, place) : framing_place(draft, place);
    must(tpeg_add_bytes(draft->arena, record, &tpeg_spare, selector, last / BITS_A_BYTE + 1));
    must(tpeg_add_bytes(draft->arena, record, &tpeg_extra, ones, sizeof ones));
    /* A version that we do not have may put a long string there, which these bytes are not. */
    if (place->type->basis != TPEG_STANDARD && has_long_string(place->type) &&
        bits.first == first_unknown_bit(place->type))
        draft->test.basis = TPEG_INFERRED;
    draft->test.for_exec = bits.for_exec;
    end(draft, place, record);
}

static void add_selectors(case_draft *draft, application_map *map, model_place *place)
{
    size_t next = first_unknown_bit(place->type);
    const unknown_bits kinds[] = {{"next-selector-bit", next, 1, false, true},
                                  {"next-selector-bits", next, 2, true, false},
                                  {"selector-bit-32", 32, 3, false, true},
                                  {"selector-bit-64", 64, 3, false, false}};
    (void)map;
    if (place->type->selector != TPEG_BIT_ARRAY)
        return;
    if (next <= (size_t)BITS_A_BYTE * (FIVE_BYTES - 1))
        add_five_bytes(draft, place);
    /* 18234-2 6.3.3: only lengthAttr lets a decoder step over what it does not know. */
    for (size_t i = 0; has_standard_header(place->type) && i < COUNT_OF(kinds); i++)
        if (kinds[i].first >= next)
            add_bits(draft, place, kinds[i]);
}

void family_selectors(case_draft *draft)
{
    each_record(draft, add_selectors);
}
