/* The rules for the linkage tables and their bearers (18234-3 9.3 and 10.5). */
#include "validate/checks.h"

#include "base/memory.h"

enum { AM_GAP_FIRST = 123, AM_GAP_LAST = 127 };

static void check_am_stations(validator *self, const tpeg_node *bearer)
{
    for (const tpeg_node *station = tpeg_first(tpeg_get(bearer, "amStations")); station;
         station = station->next) {
        const tpeg_node *code = tpeg_get(station, "frequency");
        if (code && code->number >= AM_GAP_FIRST && code->number <= AM_GAP_LAST)
            flag(self, RULE_SNI_AM_FREQUENCY, WEIGHT_FAULT, code,
                 "AM frequency code %lld stands for no frequency", (long long)code->number);
    }
}

static void check_same_service_line(validator *self, const tpeg_node *line)
{
    const tpeg_node *carrier = tpeg_get(line, "carrierSID");
    const tpeg_node *regional = tpeg_get(line, "regionalisationFlag");
    if (self->unit && carrier->number == self->service->sid && !tpeg_get(line, "bearer"))
        flag(self, RULE_SNI_SELF_LINK, WEIGHT_FAULT, carrier,
             "the link has the service's own SID and no bearer, so it leads to itself");
    if (regional && tpeg_first(line)->number != 0)
        flag(self, RULE_SNI_REGIONALISATION, WEIGHT_FAULT, line,
             "the link for SCID %lld has the regionalisation flag",
             (long long)tpeg_first(line)->number);
}

typedef struct {
    const tpeg_node *id, *line;
} transmitter;

static int by_station(const void *a, const void *b)
{
    const tpeg_node *left = ((const transmitter *)a)->id, *right = ((const transmitter *)b)->id;
    if (left->number != right->number)
        return left->number < right->number ? -1 : 1;
    return left->offset < right->offset ? -1 : 1;
}

static void check_transmitters(validator *self, transmitter *all, size_t count)
{
    if (count > 1)
        qsort(all, count, sizeof *all, by_station);
    for (size_t i = 1; i < count; i++) {
        if (all[i].id->number != all[i - 1].id->number)
            continue;
        /* 10.5 can be read as one bearer for each SCID. */
        bool same_scid = tpeg_first(all[i].line)->number == tpeg_first(all[i - 1].line)->number;
        flag(self, RULE_SNI_HD_RADIO, same_scid ? WEIGHT_FAULT : WEIGHT_UNSURE, all[i].id,
             "transmitter %lld has a second HD Radio bearer", (long long)all[i].id->number);
    }
}

void check_linkage(validator *self, const tpeg_node *table)
{
    transmitter *transmitters = NULL;
    size_t count = 0, capacity = 0;
    had_occasion(self, OCCASION_LINKAGE);
    for (const tpeg_node *line = tpeg_first(tpeg_get(table, "lines")); line; line = line->next) {
        if (tpeg_type_is(tpeg_type_of(line), "sni", "SameServiceLine"))
            check_same_service_line(self, line);
        else
            had_occasion(self, OCCASION_RELATED_LINK);
        check_sid_range(self, tpeg_get(line, "carrierSID"));
        check_sid_range(self, tpeg_get(line, "originatorSID"));
        const tpeg_node *bearer = tpeg_first(tpeg_get(line, "bearer"));
        const tpeg_node *station = tpeg_get(bearer, "stationID");
        if (!station)
            continue;
        had_occasion(self, OCCASION_HD_RADIO);
        check_am_stations(self, bearer);
        transmitters = xgrow(transmitters, count, &capacity, sizeof *transmitters);
        transmitters[count++] = (transmitter){station, line};
    }
    check_transmitters(self, transmitters, count);
    free(transmitters);
}
