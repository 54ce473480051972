/* The JSON files of vectors/, which are built into the command. */
#ifndef CASES_DATA_H
#define CASES_DATA_H

#include <jansson.h>
#include <tpeg/tpeg.h>

typedef void data_visitor(void *context, const json_t *entry);

/* Visits each entry of the array `key` in each file of a folder, such as "golden/". */
void data_each(const char *folder, const char *key, data_visitor *visit, void *context);

const char *data_text(const json_t *entry, const char *key); /* or NULL */
tpeg_basis data_basis(const json_t *entry);

#endif
