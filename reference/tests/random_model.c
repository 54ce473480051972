#include "random_model.h"

#include "model_bench.h"

#include <stdio.h>

enum { CLASSES = 3, MOST_FIELDS = 4 };

#define PICK(random, choices)                                                                      \
    (choices)[tpeg_random_below(random, sizeof(choices) / sizeof *(choices))]

static void write_field(FILE *out, int class, int index, bool nests, tpeg_random *random)
{
    static const char *const statements[] = {"bitswitch",     "bitswitch optional",
                                             "selector",      "length",
                                             "children long", "children long counted"};
    static const char *const types[] = {
        "IntUnTi",     "IntUnTi",   "IntSiLi", "IntUnLoMB", "Boolean", "Boolean",   "Float",
        "ShortString", "LocalTime", "Bytes",   "ByteField", "typ007",  "TimePoint", "TimeToolkit"};
    static const char *const counts[] = {"", "", "?", "?", "*", "+", "[0..0]", "[0..2]", "[2..3]"};
    static const char *const options[] = {
        "unordered",  "inline",     "nonzero",       "nonzero range 0..0", "range 3..9",
        "bias -5",    "bit 5",      "count IntUnTi", "count none",         "count IntUnLoMB",
        "needs f0_0", "needs f1_0", "default 7",     "default carrier"};
    if (tpeg_random_below(random, 8) == 0) {
        fprintf(out, " %s\n", PICK(random, statements));
        return;
    }
    fprintf(out, " f%d_%d ", class, index);
    if (nests && tpeg_random_below(random, 3) == 0)
        fprintf(out, "C%d", (int)tpeg_random_below(random, CLASSES));
    else
        fputs(PICK(random, types), out);
    fputs(PICK(random, counts), out);
    fprintf(out, " %s\n", tpeg_random_below(random, 5) == 0 ? PICK(random, options) : "");
}

/* A made-up value of a recursive class may outgrow a one-byte length, or be cut off where a
 * nonempty structure stands. So no header is short, and such a structure holds no other class. */
static void write_class(FILE *out, int class, tpeg_random *random)
{
    bool nests = tpeg_random_below(random, 4) > 0;
    const char *header = tpeg_random_below(random, 4) > 0 ? "" : " header long";
    uint64_t kind = tpeg_random_below(random, 5);
    if (kind < 2)
        fprintf(out, "structure C%d%s", class, nests ? "" : " nonempty");
    else if (kind < 4)
        fprintf(out, "component %d C%d%s", class, class, header);
    else
        fprintf(out, "abstract C%d%s", class, header);
    if (class > 0 && nests && tpeg_random_below(random, 4) == 0)
        fprintf(out, " extends C%d", class - 1);
    fputs(" {\n", out);
    for (int left = (int)tpeg_random_below(random, MOST_FIELDS + 1); left > 0; left--)
        write_field(out, class, left - 1, nests, random);
    fputs("}\n", out);
}

void write_random_model(char *text, size_t size, uint64_t seed)
{
    tpeg_random random = {seed};
    FILE *out = fmemopen(text, size, "w");
    assert_non_null(out);
    fprintf(out, "format 1\nmodel m%u rules tpeg%u\n", (unsigned)seed, (unsigned)(seed % 2 + 1));
    for (int class = 0; class < CLASSES; class ++)
        write_class(out, class, &random);
    fclose(out);
}
