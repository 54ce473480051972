/* The CRC of 18234-2 Annex C: by table, sixteen bytes at a step, after folding long input. */
#include <tpeg/wire.h>

#include <string.h>

/* The CRC is linear, so the compiler can derive the tables from powers of x modulo
 * x^16 + x^12 + x^5 + 1. Xkb is what bit b of a byte adds when k more bytes follow it. */
#define TIMES_X(p) (((p) << 1 & 0xFFFF) ^ ((p) >> 15) * 0x1021)
#define POWERS(k, before)                                                                          \
    X##k##0 = TIMES_X(before), X##k##1 = TIMES_X(X##k##0), X##k##2 = TIMES_X(X##k##1),             \
    X##k##3 = TIMES_X(X##k##2), X##k##4 = TIMES_X(X##k##3), X##k##5 = TIMES_X(X##k##4),            \
    X##k##6 = TIMES_X(X##k##5), X##k##7 = TIMES_X(X##k##6)

enum {
    POWERS(0, 0x8000),
    POWERS(1, X07),
    POWERS(2, X17),
    POWERS(3, X27),
    POWERS(4, X37),
    POWERS(5, X47),
    POWERS(6, X57),
    POWERS(7, X67),
    POWERS(8, X77),
    POWERS(9, X87),
    POWERS(A, X97),
    POWERS(B, XA7),
    POWERS(C, XB7),
    POWERS(D, XC7),
    POWERS(E, XD7),
    POWERS(F, XE7)
};

#define ROW2(k, v) (v), (v) ^ X##k##0
#define ROW4(k, v) ROW2(k, v), ROW2(k, (v) ^ X##k##1)
#define ROW8(k, v) ROW4(k, v), ROW4(k, (v) ^ X##k##2)
#define ROW16(k, v) ROW8(k, v), ROW8(k, (v) ^ X##k##3)
#define ROW32(k, v) ROW16(k, v), ROW16(k, (v) ^ X##k##4)
#define ROW64(k, v) ROW32(k, v), ROW32(k, (v) ^ X##k##5)
#define ROW128(k, v) ROW64(k, v), ROW64(k, (v) ^ X##k##6)
#define TABLE(k) ROW128(k, 0), ROW128(k, X##k##7)

static const uint16_t tables[16][256] = {
    {TABLE(0)}, {TABLE(1)}, {TABLE(2)}, {TABLE(3)}, {TABLE(4)}, {TABLE(5)}, {TABLE(6)}, {TABLE(7)},
    {TABLE(8)}, {TABLE(9)}, {TABLE(A)}, {TABLE(B)}, {TABLE(C)}, {TABLE(D)}, {TABLE(E)}, {TABLE(F)}};

/* What eight bytes add when `after` more follow them. `state` goes into the first two. */
static inline unsigned of_eight(unsigned state, const uint8_t *bytes, size_t after)
{
    const uint16_t(*table)[256] = tables + after;
    return (unsigned)(table[5][bytes[2]] ^ table[4][bytes[3]] ^ table[3][bytes[4]] ^
                      table[2][bytes[5]] ^ table[1][bytes[6]] ^ table[0][bytes[7]] ^
                      table[7][bytes[0] ^ (state >> 8)] ^ table[6][bytes[1] ^ (state & 0xFF)]);
}

static unsigned by_table(unsigned state, const uint8_t *bytes, size_t size)
{
    for (; size >= 16; size -= 16, bytes += 16)
        state = of_eight(0, bytes + 8, 0) ^ of_eight(state, bytes, 8);
    for (; size >= 8; size -= 8, bytes += 8)
        state = of_eight(state, bytes, 0);
    for (; size > 0; size--, bytes++)
        state = (state << 8 & 0xFFFF) ^ tables[0][*bytes ^ (state >> 8)];
    return state;
}

/* The 128th power of the polynomial is x^2048 + x^1536 + x^640 + 1, and adding a multiple of the
 * polynomial leaves a CRC as it is. So a byte may be dropped if it is added to the bytes that stand
 * 64, 176 and 256 places later. That takes no table, and compilers do a row at a time. */
enum { ROW = 16, ROWS = 16, BLOCK = ROW * ROWS, NEAR = 64 / ROW, FAR = 176 / ROW };

typedef struct {
    uint64_t words[ROW / sizeof(uint64_t)];
} row;

static inline row sum(row a, row b)
{
    return (row){{a.words[0] ^ b.words[0], a.words[1] ^ b.words[1]}};
}

/* Folds two blocks or more into the last, and takes that by table. */
static unsigned by_folding(unsigned state, const uint8_t *bytes, size_t blocks)
{
    row dropped[ROWS] = {0}, last[ROWS];
    memcpy(dropped, (uint8_t[]){(uint8_t)(state >> 8), (uint8_t)state}, 2);
    for (; blocks > 1; blocks--) {
#pragma GCC unroll 16
        for (size_t i = 0; i < ROWS; i++, bytes += ROW) {
            row next;
            memcpy(&next, bytes, ROW);
            row carried = sum(dropped[(i + ROWS - NEAR) % ROWS], dropped[(i + ROWS - FAR) % ROWS]);
            dropped[i] = sum(sum(next, dropped[i]), carried);
        }
    }
    memcpy(last, bytes, BLOCK);
    for (size_t i = 0; i < ROWS; i++) {
        last[i] = sum(last[i], dropped[i]);
        if (i < NEAR)
            last[i] = sum(last[i], dropped[i + ROWS - NEAR]);
        if (i < FAR)
            last[i] = sum(last[i], dropped[i + ROWS - FAR]);
    }
    return by_table(0, (const uint8_t *)last, BLOCK);
}

uint16_t tpeg_crc_more(uint16_t crc, const uint8_t *bytes, size_t size)
{
    unsigned state = crc ^ 0xFFFFU;
    size_t blocks = size / BLOCK;
    if (blocks > 1) {
        state = by_folding(state, bytes, blocks);
        bytes += blocks * BLOCK;
        size %= BLOCK;
    }
    return (uint16_t)(by_table(state, bytes, size) ^ 0xFFFF);
}

uint16_t tpeg_crc(const uint8_t *bytes, size_t size)
{
    return tpeg_crc_more(0, bytes, size);
}
