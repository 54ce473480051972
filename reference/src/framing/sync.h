/* Finding transport frames in bytes that may be incomplete: 18234-2 7.3.5.
 * `final` says that no more will come. An answer that is given never depends on it otherwise. */
#ifndef TPEGI_SYNC_H
#define TPEGI_SYNC_H

#include <tpeg/wire.h>

typedef enum { SYNC_NONE, SYNC_FOUND, SYNC_WAIT } sync_result;

/* Looks for a header with a sound CRC that starts from `*at` up to `limit`, and moves `*at` to it,
 * to the place that needs more bytes, or to `limit`. */
sync_result tpeg__find_header(tpeg_reader bytes, bool final, size_t *at, size_t limit);

/* The size that the header at the start of `bytes` gives its frame. */
size_t tpeg__declared_size(tpeg_reader bytes);

/* How many bytes belong to the frame that starts `bytes`, or 0 if more must come to tell. That is
 * fewer than it declares if the input ends, or if bytes were lost and another frame starts in it.
 * `thorough` allows a check that costs as much as the frame is long. */
size_t tpeg__frame_size(tpeg_reader bytes, bool final, bool thorough);

#endif
