#include "carriers/units.h"

#include "base/memory.h"

tpeg_status units_each(const tpeg_registry *registry, const void *bytes, size_t size,
                       tpeg_unit_fn visit, void *context)
{
    tpeg_decoder *decoder = must(tpeg_decoder_new(NULL, registry, visit, context));
    tpeg_decoder_push(decoder, bytes, size);
    tpeg_status status = tpeg_decoder_finish(decoder);
    tpeg_decoder_free(decoder);
    return status;
}
