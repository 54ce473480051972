/* The units of a stream that is whole in memory. */
#ifndef CARRIERS_UNITS_H
#define CARRIERS_UNITS_H

#include <tpeg/tpeg.h>

/* Decodes the stream with a decoder of its own, and returns the status in which that ends. */
tpeg_status units_each(const tpeg_registry *registry, const void *bytes, size_t size,
                       tpeg_unit_fn visit, void *context);

#endif
