/* The ways to print. Each style is defined in the file of its family. */
#ifndef PRINTERS_STYLES_H
#define PRINTERS_STYLES_H

#include "item.h"

/* Each function may be NULL. */
typedef struct {
    const char *name;
    void (*begin)(void);
    void (*frame)(const item *frame, const tpeg_unit *unit);
    /* For a style that prints what a receiver holds when the input ends. */
    void (*held)(const item *message, const tpeg_held *place);
    void (*end)(void);
    bool shows_unread;
} style;

extern const style style_plain, style_hex, style_comma, style_local, style_words; /* outlines.c */
extern const style style_units;                                                   /* units.c */
extern const style style_log, style_sorted, style_oneline, style_store;           /* lines.c */
extern const style style_csv, style_json, style_xml;                              /* formats.c */
extern const style style_summary;                                                 /* summary.c */
extern const style style_debugger, style_partial;                                 /* dumps.c */

#endif
