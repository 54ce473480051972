/* The writers behind output.h. Each stands beside the reader of its container. A result is as for
 * output_write. */
#ifndef CARRIERS_WRITERS_H
#define CARRIERS_WRITERS_H

#include "carriers/output.h"

void gzip_write(tpeg_reader bytes, buffer *out);
void zlib_write(tpeg_reader bytes, buffer *out);
/* Each writes one line. */
void hex_write(tpeg_reader bytes, buffer *out);
void base64_write(tpeg_reader bytes, buffer *out);

const char *compressed_frames_write(tpeg_reader stream, buffer *out);
const char *dab_groups_write(tpeg_reader stream, buffer *out);
const char *dab_packets_write(tpeg_reader stream, unsigned address, buffer *out);
const char *service_frame_write(tpeg_reader stream, buffer *out);
const char *component_frame_write(tpeg_reader stream, buffer *out);
const char *bare_write(const output_form *form, tpeg_reader stream, const char *path, buffer *out);

#endif
