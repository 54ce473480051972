/* A standalone decoder of parking information, as a subject for scripts/bench mutants.
 * It shares nothing with libtpeg, and is straight-line on purpose: each attribute has a line of its
 * own to break. It prints one terse line for each component.
 *
 *     cc -o pki_decoder pki_decoder.c && ./pki_decoder FILE */
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PKI_AID = 3, MAX_SERVICES = 1024, MAX_INPUT = 1 << 24, ROOT = 256 };

/* A read past the end gives zero, and marks the reader as bad. */
typedef struct {
    const uint8_t *at;
    size_t left;
    bool bad;
} reader;

typedef struct {
    uint32_t sid;
    unsigned character_table;
    bool is_pki[256];
} service;

static service services[MAX_SERVICES], *current;
static size_t service_count;

static reader take(reader *r, size_t size)
{
    if (r->bad || size > r->left) {
        *r = (reader){r->at, 0, true};
        return *r;
    }
    reader part = {r->at, size, false};
    r->at += size;
    r->left -= size;
    return part;
}

static uint32_t big_endian(reader *r, size_t size)
{
    reader part = take(r, size);
    uint32_t value = 0;
    for (size_t i = 0; i < part.left; i++)
        value = value << 8 | part.at[i];
    return value;
}

/* All reads have one type, so that a wrong one shows its sign as it would in an int. */
static long u8(reader *r)
{
    return (long)big_endian(r, 1);
}

static long s8(reader *r)
{
    return (int8_t)big_endian(r, 1);
}

static long u16(reader *r)
{
    return (long)big_endian(r, 2);
}

static long s16(reader *r)
{
    return (int16_t)big_endian(r, 2);
}

static long u32(reader *r)
{
    return (long)big_endian(r, 4);
}

static long s32(reader *r)
{
    return (int32_t)big_endian(r, 4);
}

static long multibyte(reader *r, bool is_signed)
{
    long value = is_signed && r->left && (*r->at & 0x40) ? -1 : 0;
    for (int i = 0; i < 5; i++) {
        uint32_t byte = big_endian(r, 1);
        value = value * 128 + (long)(byte & 0x7F);
        if (byte < 0x80)
            return value;
    }
    take(r, SIZE_MAX);
    return 0;
}

static long umb(reader *r)
{
    return multibyte(r, false);
}

static long smb(reader *r)
{
    return multibyte(r, true);
}

/* PKI has no use for these, but a fault may call them. */
long (*const spare_reads[])(reader *) = {s8, s32, smb};

static double real(reader *r)
{
    uint32_t word = big_endian(r, 4);
    float value;
    memcpy(&value, &word, sizeof value);
    return value;
}

static reader selector(reader *r)
{
    reader bytes = *r;
    while (big_endian(r, 1) >= 0x80)
        continue;
    bytes.left -= r->left;
    return bytes;
}

static bool bit(reader sel, size_t n)
{
    return n / 7 < sel.left && (sel.at[n / 7] & 0x40 >> n % 7);
}

/* 18234-2 A.2. Wide characters are big-endian, like all numbers. */
static iconv_t open_character_table(unsigned table)
{
    static const char *const unicode[] = {"UTF-8", "UTF-16BE", "UTF-32BE"};
    char name[24];
    if (table >= 125 && table <= 127)
        return iconv_open("UTF-8", unicode[table - 125]);
    bool is_assigned = table >= 1 && table <= 15 && table != 11 && table != 12;
    snprintf(name, sizeof name, "ISO-8859-%u", is_assigned ? table : 1);
    return iconv_open("UTF-8", name);
}

static void put_text(reader text)
{
    iconv_t table = open_character_table(current->character_table);
    char *in = (char *)text.at;
    putchar('\'');
    while ((intptr_t)table != -1 && text.left) {
        char chunk[256], *out = chunk;
        size_t room = sizeof chunk;
        iconv(table, &in, &text.left, &out, &room);
        fwrite(chunk, 1, sizeof chunk - room, stdout);
        if (room == sizeof chunk && text.left) {
            putchar('?');
            in++;
            text.left--;
        }
    }
    putchar('\'');
    if ((intptr_t)table != -1)
        iconv_close(table);
}

static void string(reader *r, const char *label)
{
    printf("%s", label);
    put_text(take(r, (size_t)u8(r)));
}

static void names(reader *r, const char *label)
{
    for (long n = umb(r); n > 0 && !r->bad; n--) {
        printf("%s%02lx:", label, u8(r));
        string(r, "");
    }
}

static void long_texts(reader *r, const char *label)
{
    for (long n = umb(r); n > 0 && !r->bad; n--) {
        printf("%s%02lx:", label, u8(r));
        put_text(take(r, (size_t)u16(r)));
    }
}

static void strings(reader *r, const char *label)
{
    for (long n = umb(r); n > 0 && !r->bad; n--)
        string(r, label);
}

static void codes(reader *r, const char *label)
{
    for (long n = umb(r); n > 0 && !r->bad; n--)
        printf("%s%ld", label, u8(r));
}

static void date_time(reader *r, const char *label)
{
    time_t seconds = u32(r);
    const struct tm *parts = gmtime(&seconds);
    char text[32] = "";
    if (parts)
        strftime(text, sizeof text, "%d.%m.%Y/%H:%M:%S", parts);
    printf("%s%s", label, text);
}

static void time_point(reader *r, const char *label)
{
    reader sel = selector(r);
    printf("%s", label);
    if (bit(sel, 0))
        printf(" Y%ld", 1970 + u8(r));
    if (bit(sel, 1))
        printf(" M%ld", u8(r));
    if (bit(sel, 2))
        printf(" D%ld", u8(r));
    if (bit(sel, 3))
        printf(" h%02ld", u8(r));
    if (bit(sel, 4))
        printf(" m%02ld", u8(r));
    if (bit(sel, 5))
        printf(" s%02ld", u8(r));
}

static void time_interval(reader *r)
{
    reader sel = selector(r);
    printf(" for");
    if (bit(sel, 0))
        printf(" %ldy", u8(r));
    if (bit(sel, 1))
        printf(" %ldmo", u8(r));
    if (bit(sel, 2))
        printf(" %ldd", u8(r));
    if (bit(sel, 3))
        printf(" %ldh", u8(r));
    if (bit(sel, 4))
        printf(" %ldmin", u8(r));
    if (bit(sel, 5))
        printf(" %lds", u8(r));
}

static void days(reader *r)
{
    reader sel = selector(r);
    printf(" on");
    if (bit(sel, 5))
        printf(" Mo");
    if (bit(sel, 4))
        printf(" Tu");
    if (bit(sel, 3))
        printf(" We");
    if (bit(sel, 2))
        printf(" Th");
    if (bit(sel, 1))
        printf(" Fr");
    if (bit(sel, 0))
        printf(" Sa");
    if (bit(sel, 6))
        printf(" Su");
}

static void time_toolkit(reader *r, const char *label)
{
    reader sel = selector(r);
    printf("%s[", label);
    if (bit(sel, 0))
        time_point(r, " from");
    if (bit(sel, 1))
        time_point(r, " to");
    if (bit(sel, 2))
        time_interval(r);
    if (bit(sel, 3))
        printf(" sd=%ld", u8(r));
    if (bit(sel, 4))
        days(r);
    printf(" ]");
}

static reader management_attributes(reader *r)
{
    printf(" #%lX", umb(r));
    printf(" v%ld", u8(r));
    date_time(r, " exp=");
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" CANCEL");
    if (bit(sel, 1))
        date_time(r, " gen=");
    if (bit(sel, 2))
        printf(" pri=%ld", u8(r));
    return sel;
}

static void management(reader *r)
{
    management_attributes(r);
}

static void master_message(reader *r)
{
    management_attributes(r);
    for (long n = umb(r); n > 0 && !r->bad; n--) {
        printf(" p=%ld", u8(r));
        printf("/%ld", u8(r));
    }
}

static void message_part(reader *r)
{
    reader sel = management_attributes(r);
    printf(" p=%ld", u8(r));
    printf(" upd=%ld", u8(r));
    if (bit(sel, 3))
        codes(r, " mv=");
}

static void parking_info(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        string(r, " id=");
    if (bit(sel, 1))
        names(r, " nm=");
    if (bit(sel, 2))
        names(r, " adr=");
    if (bit(sel, 3))
        names(r, " op=");
}

static void logo(reader *r)
{
    string(r, " mime=");
    string(r, " src=");
}

static void contact(reader *r)
{
    printf(" ty=%ld", u8(r));
    string(r, " ");
}

static void specification(reader *r)
{
    printf(" ty=%ld", u8(r));
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" term=%ld", u8(r));
    if (bit(sel, 1))
        printf(" cap=%ld", u16(r));
    if (bit(sel, 2))
        printf(" rsv=%ld", u8(r));
}

static void information_for(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" veh=%ld", u8(r));
    if (bit(sel, 1))
        printf(" usr=%ld", u8(r));
    if (bit(sel, 2))
        printf(" fuel=%ld", u8(r));
    if (bit(sel, 3))
        printf(" valid");
    if (bit(sel, 4))
        printf(" ban");
    if (bit(sel, 5))
        printf(" term=%ld", u8(r));
    if (bit(sel, 6))
        printf(" cap=%ld", u16(r));
}

static void size_restrictions(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" L=%.2fm", (double)umb(r) / 100);
    if (bit(sel, 1))
        printf(" H=%.2fm", (double)umb(r) / 100);
    if (bit(sel, 2))
        printf(" W=%.2fm", (double)umb(r) / 100);
    if (bit(sel, 3))
        printf(" wt=%.1ft", (double)umb(r) / 1000);
}

static void gate_info(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        names(r, " nm=");
    if (bit(sel, 1))
        printf(" ty=%ld", u8(r));
    if (bit(sel, 2))
        printf(" W=%.2fm", (double)umb(r) / 100);
    if (bit(sel, 3))
        printf(" H=%.2fm", (double)umb(r) / 100);
    if (bit(sel, 4))
        printf(" dir=%ld", u8(r));
    if (bit(sel, 5))
        printf(" dst=%.3fkm", (double)umb(r) / 1000);
    if (bit(sel, 6))
        names(r, " str=");
}

static void for_event(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" ev=%ld", u8(r));
    if (bit(sel, 1))
        names(r, " dsc=");
    if (bit(sel, 2))
        printf(" site=%ld", u8(r));
    if (bit(sel, 3))
        names(r, " nm=");
}

static void to_site(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" dst=%ldm", u16(r));
    if (bit(sel, 1))
        printf(" t=%lds", 60 * u16(r));
    if (bit(sel, 2))
        printf(" dir=%ld", u8(r));
    if (bit(sel, 3))
        printf(" by=%ld", u8(r));
}

static void opening_hours(reader *r)
{
    printf(" ty=%ld", u8(r));
    time_toolkit(r, " ");
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" veh=%ld", u8(r));
    if (bit(sel, 1))
        printf(" usr=%ld", u8(r));
}

static void pricing(reader *r)
{
    printf(" fee=%ld", u8(r));
    printf(" amt=%.2f", real(r));
    printf(" cur=%02lX", u8(r));
    reader sel = selector(r);
    if (bit(sel, 0))
        time_toolkit(r, " t=");
    if (bit(sel, 1))
        printf(" veh=%ld", u8(r));
    if (bit(sel, 2))
        printf(" usr=%ld", u8(r));
}

static void payment_details(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        codes(r, " cur=");
    if (bit(sel, 1))
        printf(" how=%ld", u8(r));
    if (bit(sel, 2))
        strings(r, " brand=");
    if (bit(sel, 3))
        long_texts(r, " ben=");
}

static void facilities(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        codes(r, " ft=");
    if (bit(sel, 1))
        printf(" gd=%ld", u8(r));
    if (bit(sel, 2))
        printf(" sec=%ld", u8(r));
    if (bit(sel, 3))
        printf(" sup=%ld", u8(r));
    if (bit(sel, 4))
        time_toolkit(r, " hrs=");
    if (bit(sel, 5))
        printf(" usr=%ld", u8(r));
}

static void associated_service(reader *r)
{
    printf(" ty=%ld", u8(r));
    reader sel = selector(r);
    if (bit(sel, 0))
        names(r, " nm=");
    if (bit(sel, 1))
        names(r, " op=");
}

static void current_capacity(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        date_time(r, " at=");
    if (bit(sel, 1))
        printf(" free=%ld", u16(r));
    if (bit(sel, 2))
        printf(" occ=%.2f", (double)u8(r) / 100);
    if (bit(sel, 3))
        printf(" fill=%ld", u8(r));
    if (bit(sel, 4))
        printf(" rate=%+ld/h", s16(r));
    if (bit(sel, 5))
        time_toolkit(r, " wait=");
    if (bit(sel, 6))
        printf(" tnd=%ld", u8(r));
    if (bit(sel, 7))
        printf(" rsv=%ld", u8(r));
}

static void current_capacity_for(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" veh=%ld", u8(r));
    if (bit(sel, 1))
        printf(" usr=%ld", u8(r));
    if (bit(sel, 2))
        printf(" free=%ld", u16(r));
    if (bit(sel, 3))
        printf(" fill=%ld", u8(r));
}

static void expected_capacity(reader *r)
{
    time_toolkit(r, " ");
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" free=0x%04lx", u16(r));
    if (bit(sel, 1))
        printf(" fill=%ld", u8(r));
}

static void expected_capacity_for(reader *r)
{
    reader sel = selector(r);
    if (bit(sel, 0))
        printf(" free=%ld", u16(r));
    if (bit(sel, 1))
        printf(" usr=%ld", u8(r));
    if (bit(sel, 2))
        printf(" veh=%ld", u8(r));
}

static void advice(reader *r)
{
    printf(" %ld", u8(r));
}

/* The components of 18234-7 7.2, each under the parent that may hold it. Locations are skipped. */
static const struct {
    long parent, id;
    const char *tag;
    void (*attributes)(reader *);
} classes[] = {
    {ROOT, 0, "MSG", NULL},
    {0, 1, "MM", management},
    {0, 2, "MST", master_message},
    {0, 3, "PRT", message_part},
    {0, 5, "SITE", NULL},
    {0, 6, "NOW", current_capacity},
    {0, 8, "EXP", expected_capacity},
    {0, 24, "ADV", advice},
    {5, 12, "INF", parking_info},
    {5, 13, "SPEC", specification},
    {5, 17, "OPEN", opening_hours},
    {5, 19, "PRC", pricing},
    {5, 21, "FAC", facilities},
    {5, 25, "SVC", associated_service},
    {5, 26, "EVT", for_event},
    {6, 7, "NOWF", current_capacity_for},
    {8, 9, "EXPF", expected_capacity_for},
    {12, 14, "LOGO", logo},
    {12, 16, "CON", contact},
    {13, 10, "FOR", information_for},
    {13, 11, "SIZE", size_restrictions},
    {13, 18, "GATE", gate_info},
    {19, 20, "PAY", payment_details},
    {26, 16, "CON", contact},
    {26, 23, "WAY", to_site},
};

static void components(reader *r, long parent)
{
    while (r->left) {
        long id = u8(r);
        reader body = take(r, (size_t)umb(r));
        for (size_t i = 0; !body.bad && i < sizeof classes / sizeof *classes; i++) {
            if (classes[i].parent != parent || classes[i].id != id)
                continue;
            reader attributes = take(&body, (size_t)umb(&body));
            printf("%s", classes[i].tag);
            if (classes[i].attributes)
                classes[i].attributes(&attributes);
            puts(attributes.bad ? " !short" : "");
            components(&body, id);
        }
    }
    if (r->bad)
        puts("!len");
}

/* 18234-3 10.4.1 */
static void fast_tuning_table(reader *r)
{
    take(r, 1);
    current->character_table = big_endian(r, 1);
    memset(current->is_pki, 0, sizeof current->is_pki);
    while (r->left) {
        uint32_t scid = big_endian(r, 1), flags = big_endian(r, 1);
        if (flags & 0x01)
            take(r, 3);
        take(r, 1);
        long aid = u16(r);
        if (flags & 0x04)
            take(r, 8);
        bool is_encrypted = (flags & 0x08) && big_endian(r, 1) != 0;
        current->is_pki[scid] = !r->bad && aid == PKI_AID && !is_encrypted;
    }
}

/* The table comes first, since it gives the character table of its own frame. */
static void service_information(reader frame)
{
    for (int pass = 0; pass < 2; pass++) {
        for (reader rest = frame; rest.left;) {
            long id = u8(&rest);
            reader body = take(&rest, (size_t)u16(&rest));
            if (!body.bad && pass == 0 && id == 1) {
                fast_tuning_table(&body);
            } else if (!body.bad && pass == 1 && id == 0) {
                string(&body, "SRV ");
                string(&body, " ");
                putchar('\n');
            }
        }
    }
}

/* 18234-2 Annex C */
static uint32_t crc_add(uint32_t crc, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        crc ^= (uint32_t)bytes[i] << 8;
        for (int k = 0; k < 8; k++)
            crc = (crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xFFFF;
    }
    return crc;
}

/* Whether the CRC at `place` covers the bytes before it and `after` bytes behind it. */
static bool crc_holds(const uint8_t *bytes, size_t place, size_t after)
{
    uint32_t crc = crc_add(crc_add(0xFFFF, bytes, place), bytes + place + 2, after);
    return (crc ^ 0xFFFF) == (uint32_t)(bytes[place] << 8 | bytes[place + 1]);
}

static void component_frame(uint32_t scid, reader data)
{
    if (scid != 0 && !current->is_pki[scid])
        return;
    if (data.left < 3 || !crc_holds(data.at, data.left - 2, 0)) {
        puts("!crc");
        return;
    }
    data.left -= 2;
    take(&data, scid == 0 ? 1 : 2); /* the group priority and the count */
    if (scid == 0)
        service_information(data);
    else
        components(&data, ROOT);
}

static service *find_service(uint32_t sid)
{
    for (size_t i = 0; i < service_count && i < MAX_SERVICES; i++)
        if (services[i].sid == sid)
            return &services[i];
    service *added = &services[service_count++ % MAX_SERVICES];
    *added = (service){.sid = sid, .character_table = 1};
    return added;
}

static void service_frame(reader *r)
{
    uint32_t sid = big_endian(r, 3);
    if (big_endian(r, 1) != 0 || r->bad)
        return;
    current = find_service(sid);
    while (r->left >= 5) {
        const uint8_t *header = r->at;
        uint32_t scid = big_endian(r, 1), length = big_endian(r, 2);
        take(r, 2);
        reader data = take(r, length);
        if (data.bad || !crc_holds(header, 3, length < 13 ? length : 13)) {
            puts("!hdr");
            return;
        }
        component_frame(scid, data);
    }
}

/* 18234-2 7.3.5: the size of the transport frame that starts here, or 0. */
static size_t frame_size(const uint8_t *bytes, size_t left)
{
    if (left < 7 || bytes[0] != 0xFF || bytes[1] != 0x0F)
        return 0;
    size_t length = (size_t)bytes[2] << 8 | bytes[3];
    if (length > left - 7 || !crc_holds(bytes, 4, 1 + (length < 11 ? length : 11)))
        return 0;
    return 7 + length;
}

static bool is_followed_well(const uint8_t *next, size_t left)
{
    return left == 0 || next[0] == 0 || (next[0] == 0xFF && (left == 1 || next[1] == 0x0F));
}

/* A frame that lost its end has the next one inside it. */
static bool holds_a_frame(const uint8_t *bytes, size_t size, size_t left)
{
    for (size_t at = 1; at < size; at++)
        if (frame_size(bytes + at, left - at))
            return true;
    return false;
}

int main(int argc, char **argv)
{
    static uint8_t input[MAX_INPUT];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) {
        fputs("usage: pki_decoder FILE\n", stderr);
        return 2;
    }
    size_t total = fread(input, 1, sizeof input, file);
    fclose(file);
    for (size_t at = 0; at < total;) {
        size_t left = total - at, size = frame_size(input + at, left);
        if (size && !is_followed_well(input + at + size, left - size) &&
            holds_a_frame(input + at, size, left))
            size = 0;
        if (size && input[at + 6] == 1)
            service_frame(&(reader){input + at + 7, size - 7, false});
        at += size ? size : 1;
    }
    return 0;
}
