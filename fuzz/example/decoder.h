/* A small decoder of SNI and PKI that checks every CRC, with memory bugs planted behind them.
 * It stands for your decoder, and so uses nothing of libtpeg. */
#ifndef DECODER_H
#define DECODER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void decode_stream(const uint8_t *bytes, size_t size);

/* Whether a bug is on: those that $PLANTED lists with commas between them, or all if it is unset.
 */
bool planted(const char *name);

enum { MAX_ROUTES = 8 };

typedef struct {
    uint8_t scid;
    unsigned aid;
} route;

typedef struct {
    route *routes; /* room for MAX_ROUTES */
    size_t route_count;
    unsigned character_table;
    char *free_text;
} service;

/* Bytes that are yet to be read. */
typedef struct {
    const uint8_t *at;
    size_t left;
} cursor;

/* These stop at the end of the bytes. */
cursor take(cursor *from, size_t size);
uint32_t take_number(cursor *from, size_t size);
/* Stands for the use that a receiver makes of a value. */
void show(const void *bytes, size_t size);

void decode_sni(service *state, cursor data);
void decode_pki(const service *state, cursor data);

#endif
