#include "subject/sequence.h"

#include "base/digest.h"
#include "base/file.h"
#include "base/memory.h"
#include "subject/protocol.h"

#include <string.h>

void sequence_remember(buffer *requests, const char *line, size_t size)
{
    if (requests->size + size > SEQUENCE_MAX_SIZE && requests->size > 0) {
        const char *end = strchr(requests->data + requests->size / 2, '\n');
        buffer_drop(requests, (size_t)(end - requests->data) + 1);
    }
    buffer_add(requests, line, size);
}

subject_input *sequence_read(const buffer *requests, const char *kind, size_t *count)
{
    subject_input *inputs = xcalloc(1, sizeof *inputs);
    size_t capacity = 1;
    *count = 0;
    for (const char *line = buffer_text(requests); *(line += strspn(line, " \t\n"));) {
        size_t size = strcspn(line, "\n");
        json_t *request = json_loadb(line, size, JSON_ALLOW_NUL, NULL);
        const char *op = json_string_value(json_object_get(request, "op"));
        line += size;
        if (op && strcmp(op, "hello") != 0) {
            json_object_del(request, "id");
            inputs = xgrow(inputs, *count, &capacity, sizeof *inputs);
            inputs[*count] = (subject_input){.request = json_incref(request)};
            snprintf(inputs[(*count)++].kind, sizeof inputs->kind, "%s", kind);
        }
        json_decref(request);
        if (!op) {
            sequence_free_inputs(inputs, *count);
            return NULL;
        }
    }
    return inputs;
}

void sequence_free_inputs(subject_input *inputs, size_t count)
{
    for (size_t i = 0; i < count; i++)
        json_decref(inputs[i].request);
    free(inputs);
}

void sequence_add(sequence_faults *faults, sequence_fault found)
{
    bool is_new = faults->count < SEQUENCE_MAX_FAULTS;
    for (size_t i = 0; is_new && i < faults->count; i++)
        is_new = faults->items[i].at_exit != found.at_exit ||
                 strcmp(faults->items[i].fault->signature, found.fault->signature) != 0;
    if (is_new) {
        faults->items = xgrow(faults->items, faults->count, &faults->capacity, sizeof found);
        faults->items[faults->count++] = found;
    } else {
        free(found.fault);
        buffer_free(&found.requests);
    }
}

char *sequence_name(const sequence_fault *found)
{
    char hex[DIGEST_TEXT];
    digest_bytes(found->fault->signature, strlen(found->fault->signature), hex);
    return xprintf("%s-%.8s", found->at_exit ? "exit" : "sequence", hex);
}

char *sequence_save(const sequence_fault *found, const char *folder, failure *why)
{
    char *name = sequence_name(found), *path = xprintf("%s/%s.jsonl", folder, name);
    buffer text = {0};
    protocol_write_hello(&text);
    buffer_add(&text, buffer_text(&found->requests), found->requests.size);
    if (!file_write(path, text.data, text.size, why)) {
        free(path);
        path = NULL;
    }
    buffer_free(&text);
    free(name);
    return path;
}

void sequence_faults_free(sequence_faults *faults)
{
    for (size_t i = 0; i < faults->count; i++) {
        free(faults->items[i].fault);
        buffer_free(&faults->items[i].requests);
    }
    free(faults->items);
    *faults = (sequence_faults){0};
}
