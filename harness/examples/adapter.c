/* An adapter in C: the protocol of docs/adapters.md around the one function of decoder.h. */
#include "decoder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static json_t *hello(void)
{
    return json_pack("{s:{s:i, s:s, s:s, s:[ssssss], s:[s]}}", "value", "protocol", 1, "name",
                     "example-adapter", "version", "1", "applications", "sni", "pti", "pki", "tec",
                     "tfp", "eaw", "operations", "decodeStream");
}

static json_t *decode(const char *hex)
{
    size_t size = strlen(hex) / 2;
    /* No spare byte, so that a sanitizer sees the first read past the input. */
    uint8_t *bytes = malloc(size ? size : 1);
    if (!bytes)
        return json_pack("{s:s}", "crashed", "out of memory");
    for (size_t i = 0; i < size; i++) {
        const char digits[] = {hex[2 * i], hex[2 * i + 1], '\0'};
        bytes[i] = (uint8_t)strtoul(digits, NULL, 16);
    }
    json_t *frames = decode_stream(bytes, size);
    free(bytes);
    return frames ? json_pack("{s:o}", "value", frames) : json_pack("{s:s}", "refused", "rejected");
}

static json_t *answer(json_t *request)
{
    const char *op = "", *hex = "";
    (void)json_unpack(request, "{s:s, s?s}", "op", &op, "hex", &hex);
    if (strcmp(op, "hello") == 0)
        return hello();
    if (strcmp(op, "decodeStream") == 0)
        return decode(hex);
    return json_pack("{s:s}", "unsupported", "only decodeStream is answered");
}

int main(void)
{
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        json_t *request = json_loads(line, JSON_ALLOW_NUL, NULL);
        json_t *reply = answer(request);
        json_object_set(reply, "id", json_object_get(request, "id"));
        json_dumpf(reply, stdout, JSON_COMPACT);
        (void)putchar('\n');
        (void)fflush(stdout);
        json_decref(reply);
        json_decref(request);
    }
    free(line);
    return 0;
}
