/* summary: one sentence for each message that has something to tell a traveller. */
#include <inttypes.h>
#include <string.h>

#include "put.h"
#include "styles.h"

enum { CHOICES = 3, LONGEST_TEXT = 60 };

/* Each record of the class gives one phrase: the first of the choices that it has. */
static const struct phrase {
    const char *model, *class;
    struct {
        const char *field, *before, *after;
    } choices[CHOICES];
} phrases[] = {
    {"sni", "ServiceInformation", {{"serviceName", "you are tuned to ", ""}}},
    {"sni", "FreeTextInformation", {{"freeText", "the provider says ", ""}}},
    {"pki", "ParkingInfo", {{"string", "car park ", ""}, {"parkingId", "car park no. ", ""}}},
    {"pki",
     "CurrentCapacity",
     {{"availableSpaces", "", " spaces free"},
      {"parkingOccupancy", "", "% taken"},
      {"fillState", "now ", ""}}},
    {"pki", "CurrentCapacity", {{"fillStateRate", "changing by ", " cars an hour"}}},
    {"pki", "PricingPayment", {{"amount", "costs ", ""}}},
    {"pki", "Advice", {{"adviceText", "", ""}}},
    {"pti", "TransportMode", {{"transportSubmode", "by ", ""}, {"transportMode", "by ", ""}}},
    {"pti",
     "TransportServiceIdentification",
     {{"transportServiceName", "line ", ""}, {"operatorName", "run by ", ""}}},
    {"pti", "ServiceCondition", {{"serviceCondition", "", ""}}},
    {"pti", "AdditionalInformation", {{"additionalInformation", "note ", ""}}},
    {"tec", "Event", {{"effectCode", "", ""}}},
    {"tec", "Event", {{"delay", "allow ", " more minutes"}, {"lengthAffected", "for ", " metres"}}},
    {"tec",
     "DirectCause",
     {{"string", "due to ", ""}, {"subCause", "due to ", ""}, {"mainCause", "due to ", ""}}},
    {"tec", "Advice", {{"subAdviceCode", "", ""}, {"adviceCode", "", ""}}},
    {"tfp", "FlowVectorSection", {{"spatialOffset", "from offset ", ""}}},
    {"tfp",
     "StatusParameters",
     {{"averageSpeed", "moving at ", " km/h"}, {"los", "", ""}, {"delay", "", " seconds lost"}}},
    {"eaw", "AlertInformation", {{"severity", "severity ", ""}}},
    {"eaw", "EawEventType", {{"subEvent", "", ""}, {"mainEvent", "", ""}}},
    {"eaw",
     "LocalisedAlertTextInfo",
     {{"headLine", "", ""}, {"description", "", ""}, {"eventText", "", ""}}},
    {"tlr", "TMCLocationReference", {{"locationID", "near TMC point ", ""}}},
};

typedef struct {
    const item *message;
    bool begun;
    double longitude, latitude; /* of the last point */
} sentence;

static void begin_phrase(sentence *told)
{
    const item *id = told->begun ? NULL : item_message_id(told->message);
    if (told->begun)
        fputs(", ", stdout);
    else if (id)
        printf("%s no. %" PRId64 ": ", told->message->type->model->title, id->number);
    else
        fputs("Notice: ", stdout);
    told->begun = true;
}

static void put_shortened(const item *text)
{
    item start = *text;
    start.size = 0;
    for (int i = 0; i < LONGEST_TEXT && start.size < text->size; i++)
        next_character(text, &start.size);
    fputs("“", stdout);
    put_quoted(stdout, &start, 0);
    fputs(start.size < text->size ? "...”" : "”", stdout);
}

/* A record's own attribute, or the text of its first localised string. */
static const item *find_choice(const item *record, const char *field)
{
    bool is_own = tpeg_find_field(record->type, field) != NULL;
    const item *name = item_child(record, "parkingName");
    if (is_own)
        return item_child(record, field);
    if (strcmp(field, "string") == 0)
        return item_child(name ? name : item_child(record, "freeText"), field);
    return NULL;
}

static void tell_phrase(sentence *told, const item *record, const struct phrase *phrase)
{
    for (size_t i = 0; i < CHOICES && phrase->choices[i].field; i++) {
        const item *it = find_choice(record, phrase->choices[i].field);
        if (it && it->kind == ITEM_GROUP)
            it = item_find(it, it->name);
        if (!it || (it->type->table && !word_of(it)))
            continue;
        begin_phrase(told);
        fputs(phrase->choices[i].before, stdout);
        if (it->kind == ITEM_TEXT)
            put_shortened(it);
        else if (it->kind == ITEM_REAL)
            printf("%.2f", it->real);
        else if (it->type->table)
            fputs(word_of(it), stdout);
        else
            put_value(stdout, it);
        fputs(phrase->choices[i].after, stdout);
        return;
    }
}

static void put_angle(double degrees, const char sides[2])
{
    int64_t tenths = (int64_t)((degrees < 0 ? -degrees : degrees) * 36000 + 0.5);
    printf("%" PRId64 "°%02d'%02d.%d\"%c", tenths / 36000, (int)(tenths / 600 % 60),
           (int)(tenths / 10 % 60), (int)(tenths % 10), sides[degrees < 0]);
}

static void tell_point(sentence *told, const item *point)
{
    const item *longitude = item_child(point, "longitude");
    const item *latitude = item_child(point, "latitude");
    if (!longitude || !latitude)
        return;
    bool relative = tpeg_type_is(point->type, "olr", "RelativeGeoCoordinate");
    told->longitude = scaled(longitude) + (relative ? told->longitude : 0);
    told->latitude = scaled(latitude) + (relative ? told->latitude : 0);
    begin_phrase(told);
    fputs(relative ? "then " : "at ", stdout);
    put_angle(told->latitude, "NS");
    putchar(' ');
    put_angle(told->longitude, "EW");
}

static void tell_record(sentence *told, const item *record)
{
    if (record->kind != ITEM_GROUP || item_named(record, "shape") || item_named(record, "poi") ||
        item_named(record, "pathToPoi"))
        return;
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases; i++)
        if (tpeg_type_is(record->type, phrases[i].model, phrases[i].class))
            tell_phrase(told, record, &phrases[i]);
    tell_point(told, record);
    /* A line's last point is sent before the intermediate ones, but is relative to them. */
    const item *last = item_child(record, "last");
    for (const item *it = record->child; it; it = it->next)
        if (it != last)
            tell_record(told, it);
    if (last)
        tell_record(told, last);
}

static void summary_frame(const item *frame, const tpeg_unit *unit)
{
    (void)unit;
    for (const item *it = frame; it; it = item_walk(frame, it)) {
        if (!item_is_message(it))
            continue;
        sentence told = {.message = it};
        if (item_find(it, "cancelFlag")) {
            begin_phrase(&told);
            fputs("withdrawn", stdout);
        } else {
            tell_record(&told, it);
        }
        if (told.begun)
            puts(".");
    }
}

const style style_summary = {.name = "summary", .frame = summary_frame};
