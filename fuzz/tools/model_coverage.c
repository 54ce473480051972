/* model_coverage FOLDER... prints a Markdown table of the elements of each model that the inputs
 * of each folder reach. The status is 1, and what is missed is listed, if the last misses any. */
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "cli/cli.h"
#include "elements.h"

static void add_seed(void *reached, const char *id, const seed *input)
{
    (void)id;
    reach_add(reached, input);
}

static size_t count_in_type(const tpeg_type *type, const reach *reached, FILE *missed)
{
    size_t count = 0;
    for (size_t i = 0; type && i < type->field_count; i++) {
        const tpeg_field *field = &type->fields[i];
        if (!is_element(type, field))
            continue;
        if (!reached || reach_has(reached, field))
            count++;
        else if (missed)
            fprintf(missed, "not reached: %s.%s.%s\n", type->model->name, type->name, field->name);
    }
    return count;
}

/* With no `reached`, all of its elements. */
static size_t count_in_model(const tpeg_model *model, const reach *reached, FILE *missed)
{
    size_t count = count_in_type(model->frame, reached, missed);
    for (size_t i = 0; i < model->type_count; i++)
        if (model->types[i] != model->frame)
            count += count_in_type(model->types[i], reached, missed);
    return count;
}

/* Column 0 counts all elements. */
static bool print_rows(const tpeg_registry *registry, const reach *folders, size_t columns)
{
    size_t *totals = xcalloc(columns, sizeof *totals);
    for (size_t i = 0; i < tpeg_registry_count(registry); i++) {
        const tpeg_model *model = tpeg_registry_at(registry, i);
        if (count_in_model(model, NULL, NULL) == 0)
            continue;
        printf("| %s |", model->name);
        for (size_t column = 0; column < columns; column++) {
            size_t count = count_in_model(model, column ? &folders[column] : NULL,
                                          column == columns - 1 ? stderr : NULL);
            totals[column] += count;
            printf(" %zu |", count);
        }
        printf("\n");
    }
    printf("| all |");
    for (size_t column = 0; column < columns; column++)
        printf(" %zu |", totals[column]);
    printf("\n");
    bool complete = totals[0] == totals[columns - 1];
    free(totals);
    return complete;
}

int main(int argc, char **argv)
{
    tpeg_registry *registry = NULL;
    if (argc < 2)
        return cli_error("usage: model_coverage FOLDER...");
    if (tpeg_registry_new(NULL, &registry) != TPEG_OK)
        out_of_memory();
    reach *folders = xcalloc((size_t)argc, sizeof *folders);
    printf("| Model | Elements |");
    for (int i = 1; i < argc; i++) {
        folders[i] = reach_new(registry);
        seeds_each(argv[i], add_seed, &folders[i]);
        printf(" Reached by %s |", basename(argv[i]));
    }
    printf("\n|---|");
    for (int i = 0; i < argc; i++)
        printf("--:|");
    printf("\n");
    bool complete = print_rows(registry, folders, (size_t)argc);
    for (int i = 1; i < argc; i++)
        reach_free(&folders[i]);
    free(folders);
    tpeg_registry_free(registry);
    return complete ? STATUS_OK : STATUS_FAULT;
}
