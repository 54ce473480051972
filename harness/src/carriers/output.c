#include "carriers/output.h"

#include "carriers/writers.h"

bool output_is_plain(const output_form *form)
{
    return form->encoding_count == 0 && !form->in_groups && !form->is_compressed &&
           form->part == PART_STREAM;
}

const char *output_cut(const output_form *form, tpeg_reader stream, const char *path, buffer *out)
{
    if (form->part == PART_SERVICE_FRAME)
        return service_frame_write(stream, out);
    if (form->part == PART_COMPONENT_FRAME)
        return component_frame_write(stream, out);
    if (form->part != PART_STREAM)
        return bare_write(form, stream, path, out);
    buffer_add(out, stream.at, tpeg_left(&stream));
    return NULL;
}

const char *output_wrap(const output_form *form, tpeg_reader part, buffer *out)
{
    buffer inner = {0};
    const char *lost = NULL;
    if (form->packet_address)
        lost = dab_packets_write(part, form->packet_address, &inner);
    else if (form->in_groups)
        lost = dab_groups_write(part, &inner);
    else
        buffer_add(&inner, part.at, tpeg_left(&part));
    for (size_t i = form->encoding_count; i-- > 0;) {
        buffer outer = {0};
        input_form layer = form->encodings[i];
        (layer == INPUT_GZIP  ? gzip_write
         : layer == INPUT_HEX ? hex_write
                              : base64_write)(reader_of_buffer(&inner), &outer);
        buffer_free(&inner);
        inner = outer;
    }
    buffer_add(out, buffer_text(&inner), inner.size);
    buffer_free(&inner);
    return lost;
}

const char *output_write(const output_form *form, tpeg_reader stream, const char *path, buffer *out)
{
    buffer compressed = {0}, part = {0};
    const char *in_compression = NULL;
    if (form->is_compressed) {
        in_compression = compressed_frames_write(stream, &compressed);
        stream = reader_of_buffer(&compressed);
    }
    const char *in_cut = output_cut(form, stream, path, &part);
    const char *in_wrapping = output_wrap(form, reader_of_buffer(&part), out);
    buffer_free(&compressed);
    buffer_free(&part);
    return in_cut ? in_cut : in_compression ? in_compression : in_wrapping;
}
