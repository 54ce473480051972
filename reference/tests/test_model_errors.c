/* A wrong model is refused with its line, column and cause. In these texts, @ marks the place
 * that the error must name, and is taken out before loading. */
#include "model_bench.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *text, *cause;
} refusal;

static void expect_each(model_bench *bench, const refusal *cases, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bench_refuse(bench, cases[i].text, TPEG_MALFORMED, cases[i].cause);
}

#define EXPECT_EACH(cases) expect_each(*state, cases, sizeof(cases) / sizeof *(cases))
#define STRUCTURE(body) MODEL_M "structure S {\n" body "\n}\n"
#define COMPONENT(body) MODEL_M "component 2 Child {\n}\ncomponent 1 C {\n" body "\n}\n"
#define APPLICATION "application 9 version 1.0 frame plain"
#define TABLES "table t {\n 1 \"one\"\n}\ntables subs {\n 1 t\n}\n"

static void the_heading_is_checked(void **state)
{
    static const refusal cases[] = {
        {"@", "expected 'format 1'"},
        {"# only a comment\n\n@model m\n", "expected 'format 1'"},
        {"format @2\nanything at all", "newer than this release"},
        {"format @0\n", "must be from 1"},
        {"format 1\n@structure S {\n}\n", "expected 'model'"},
        {"format 1\nmodel m rules @tpeg3\n", "tpeg1 or tpeg2"},
        {"format 1\nmodel m basis @sure\n", "standard, corroborated or inferred"},
        {"format 1\nmodel @pki\n", "loaded already"},
    };
    EXPECT_EACH(cases);
}

static void characters_numbers_and_strings_are_checked(void **state)
{
    static const refusal cases[] = {
        {"format 1\nmodel m @\"open\n", "no closing quote"},
        {"format 1\nmodel m \"a@\\n\"\n", "the only escapes"},
        {"format 1\nmodel m \"a@\x1B[2J\"\n", "control character"},
        {"format 1\nmodel m \"F@\xE4hre\"\n", "not UTF-8"},
        {"format 1\nmodel m \"F\xC3\xA4hre\" @7\n", "expected the end of the line"},
        {MODEL_M "structure F@\xC3\xA4hre {\n}\n", "'\xC3\xA4' may stand only in a comment"},
        {"format 1\nmodel m @\u201CTitle\u201D\n", "straight quotes"},
        {"format 1\nmodel\u00A0m\u00A0@7\n", "expected the end of the line"},
        {"format 1\n@\x1B[1mmodel m\n", "control character"},
        {MODEL_M "component @12ab C {\n}\n", "malformed number"},
        {MODEL_M "component @99999999999999999999 C {\n}\n", "too large"},
        {MODEL_M "component @256 C {\n}\n", "from 0 to 255"},
        {"format 1\r\nmodel m\r\n\r\n@class C {\r\n}\r\n", "found 'class'"},
    };
    EXPECT_EACH(cases);
}

static void declarations_are_checked(void **state)
{
    static const refusal cases[] = {
        {MODEL_M "component @C {\n}\n", "the component's id"},
        {MODEL_M "component 1 C header @wide {\n}\n", "long or short"},
        {MODEL_M "structure S@\n", "expected '{'"},
        {MODEL_M "structure S {\n a IntUnTi\n@", "found the end of the file"},
        {MODEL_M "structure S {\n}\ntype @S IntUnTi\n", "declared twice"},
        {MODEL_M "structure @Float {\n}\n", "is a primitive"},
        {MODEL_M "type T @TimePoint\n", "refines a number"},
        {MODEL_M "type @T ShortString range 1..2\n", "only to integers"},
        {MODEL_M "type @T IntUnTi range 0..256\n", "holds 0..255"},
        {MODEL_M "type T IntUnTi range 5..@4\n", "upper bound"},
        {MODEL_M "type T IntUnTi scale 1/@0\n", "divisor"},
    };
    EXPECT_EACH(cases);
}

static void tables_are_checked(void **state)
{
    static const refusal cases[] = {
        {MODEL_M "table t {\n 1 \"a\"\n @0x01 \"b\"\n}\n", "twice"},
        {MODEL_M "table t {\n @256 \"a\"\n}\n", "from 0 to 255"},
        {MODEL_M "table t {\n 1 @word\n}\n", "in quotes"},
        {MODEL_M "tables t {\n 1 @IntUnTi\n}\n", "not a table of words"},
        {MODEL_M "tables t {\n 1 @t\n}\n", "not a table of words"},
        {STRUCTURE(" @a subs") TABLES, "needs `by`"},
        {STRUCTURE(" a t\n @b t by a") TABLES, "needs `by`"},
        {STRUCTURE(" a subs by @b\n b t") TABLES, "no earlier attribute"},
        {STRUCTURE(" a IntUnLi\n b subs by @a") TABLES, "not a one-byte code"},
    };
    EXPECT_EACH(cases);
}

static void an_application_is_checked(void **state)
{
    static const refusal cases[] = {
        {MODEL_M "application @65536 version 1.0 frame plain {\n}\n", "from 0 to 65535"},
        {MODEL_M "application 9 version 1 @frame plain {\n}\n", "expected '.'"},
        {MODEL_M "application 9 version 1.0 frame counted @{\n}\n", "protected"},
        {MODEL_M "@" APPLICATION " {\n}\n", "no role"},
        {MODEL_M APPLICATION " {\n}\n@" APPLICATION " {\n}\n", "only one application"},
        {MODEL_M APPLICATION " {\n messages @IntUnTi*\n}\n", "holds components"},
        {MODEL_M APPLICATION " {\n @selector\n}\n", "only roles"},
        {MODEL_M "@" APPLICATION " {\n messages S*\n}\nstructure S {\n a IntUnTi\n}\n", "`length`"},
        {STRUCTURE(" f @ComponentFrame") APPLICATION " {\n m C*\n}\ncomponent 0 C {\n}\n",
         "a frame cannot be a field"},
    };
    EXPECT_EACH(cases);
}

static void attributes_are_checked(void **state)
{
    static const refusal cases[] = {
        {STRUCTURE(" a@"), "the type of the field"},
        {STRUCTURE("\ta @IntUnTiny"), "unknown type 'IntUnTiny'"},
        {STRUCTURE(" a @pki.Logo"), "not imported"},
        {STRUCTURE(" a IntUnTi @optional"), "an option of a field"},
        {STRUCTURE(" a IntUnTi\n @a IntUnLi"), "two fields named 'a'"},
        {STRUCTURE(" @_extra IntUnTi"), "reserves the key"},
        {STRUCTURE(" @a IntUnTi unordered"), "only a sub-component"},
        {STRUCTURE(" @a IntUnTi inline"), "only a component"},
        {STRUCTURE(" @a IntUnTi count IntUnTi"), "only a list"},
        {STRUCTURE(" a IntUnTi* count @Float"), "IntUnTi, IntUnLi"},
        {STRUCTURE(" @a IntUnTi[300..400] count IntUnTi"), "lower bound"},
        {STRUCTURE(" @a Boolean* count IntUnTi"), "multibyte count"},
        {STRUCTURE(" @a IntUnTi nonzero"), "optional unsigned"},
        {STRUCTURE(" @a IntUnTi? nonzero range 0..0"), "more than zero"},
        {STRUCTURE(" a IntUnTi[0..@0]"), "must be from 1"},
        {STRUCTURE(" @a IntUnTi default 1"), "only an optional integer"},
        {STRUCTURE(" @a ShortString? default 1"), "only an optional integer"},
        {STRUCTURE(" @a IntUnTi? default carrier"), "only a ServiceIdentifier"},
        {STRUCTURE(" a @A?") "abstract A {\n}\n", "no component extends"},
        {MODEL_M "structure @S nonempty {\n}\n", "has no attribute"},
        {STRUCTURE(" a IntUnTi\n b IntUnTi? needs @a"), "selector bits"},
    };
    EXPECT_EACH(cases);
}

static void selectors_and_lengths_are_checked(void **state)
{
    static const refusal cases[] = {
        {STRUCTURE(" @a IntUnTi bit 1"), "no selector bit"},
        {STRUCTURE(" a Boolean bit 3\n @b Boolean bit 3"), "next free bit is 4"},
        {STRUCTURE(" a Boolean\n @bitswitch"), "selector already"},
        {STRUCTURE(" length\n @length"), "length already"},
        {MODEL_M "structure @S {\n a IntUnTi\n selector\n}\n", "no attribute follows"},
        {MODEL_M "structure @S {\n a Bytes\n b IntUnTi\n}\n", "nothing can follow"},
        {MODEL_M "structure @S {\n a Bytes+\n}\n", "have no end"},
        {MODEL_M "structure E {\n}\nstructure @S {\n a E+\n}\n", "are empty"},
    };
    EXPECT_EACH(cases);
}

static void sub_components_are_checked(void **state)
{
    static const refusal cases[] = {
        {COMPONENT(" c @Child[2..3]"), "only ?, * or +"},
        {COMPONENT(" @c Child? range 1..2"), "only the options"},
        {COMPONENT(" @o Old?") "component 3 Old header long {\n}\n", "one kind of header"},
        {COMPONENT(" a @A") "abstract A {\n}\n", "no component extends"},
    };
    EXPECT_EACH(cases);
}

static void duplicate_ids_are_refused(void **state)
{
    static const refusal cases[] = {
        {MODEL_M "component 7 A {\n}\ncomponent 0x07 @B {\n}\n", "duplicate id 7"},
        {MODEL_M "component 1 A {\n}\ncomponent 2 @P {\n one A?\n two A?\n}\n", "duplicate id 1"},
        {MODEL_M "import pki\ncomponent 14 A {\n}\ncomponent 2 @P {\n a A?\n logo Logo?\n}\n",
         "duplicate id 14"},
        {MODEL_M "component 1 A header short {\n}\ncomponent 1 B header short {\n}\n"
                 "component 1 @P header long {\n a A?\n b B?\n}\n",
         "duplicate id 1"},
    };
    EXPECT_EACH(cases);
}

static void inheritance_is_checked(void **state)
{
    static const refusal cases[] = {
        {MODEL_M "abstract @A extends B {\n}\nabstract B extends A {\n}\n", "its own ancestor"},
        {MODEL_M "type @T T\n", "its own ancestor"},
        {MODEL_M "component 1 C extends @TimePoint {\n}\n", "not a component"},
        {MODEL_M "abstract A {\n}\ncomponent 1 C extends @A header long {\n}\n", "another header"},
        {MODEL_M "structure S extends TimePoint {\n @year IntUnTi\n}\n", "two fields named 'year'"},
    };
    EXPECT_EACH(cases);
}

static void endless_recursion_is_refused(void **state)
{
    static const refusal cases[] = {
        {MODEL_M "structure @S {\n s S\n}\n", "endlessly recursive"},
        {MODEL_M "structure @S nonempty {\n s S?\n}\n", "endlessly recursive"},
        {MODEL_M "structure @S {\n s S+\n}\n", "endlessly recursive"},
        {MODEL_M "component 1 @C {\n c C+\n}\n", "endlessly recursive"},
        {MODEL_M "structure @S {\n c C\n}\ncomponent 1 C {\n s S\n}\n", "endlessly recursive"},
        {MODEL_M "abstract A {\n}\ncomponent 1 @C extends A {\n a A\n}\n", "endlessly recursive"},
    };
    EXPECT_EACH(cases);
}

static void recursion_that_can_end_is_allowed(void **state)
{
    bench_load(*state, MODEL_M "structure Chain {\n next Chain?\n}\n"
                               "abstract Tree {\n}\n"
                               "component 1 Branch extends Tree {\n tree Tree+\n}\n"
                               "component 2 Leaf extends Tree {\n}\n");
    bench_expect(*state, "m.Chain", "40 40 00", "{next:{next:{}}}");
    bench_expect(*state, "m.Branch", "01 07 00  01 04 00  02 01 00", "{branch:{leaf:{}}}");
}

static void imports_are_checked(void **state)
{
    static const refusal cases[] = {
        {MODEL_M "import @nowhere\n", "cannot find the model 'nowhere'"},
        {MODEL_M "import @m\n", "import cycle"},
        {MODEL_M "import pki\nimport tec\nstructure S {\n a @Advice\n}\n", "in both pki and tec"},
    };
    EXPECT_EACH(cases);
}

static bool import_from(void *context, const char *name, const char **file, const char **text,
                        size_t *size)
{
    (void)name;
    *file = "other.tpm";
    *text = context;
    *size = strlen(context);
    return true;
}

static void a_fault_in_an_imported_file_names_that_file(void **state)
{
    static const struct {
        const char *other, *error;
    } cases[] = {
        {"format 1\nmodel other\n\nimport m\n", "other.tpm:4:8: import cycle"},
        {"format 1\nmodel third\n", "other.tpm:2:7: the file was imported as 'other'"},
        {"format 1\nmodel other\ntype T Nothing\n", "other.tpm:3:8: unknown type"},
    };
    static const char text[] = MODEL_M "import other\n";
    const model_bench *bench = *state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        tpeg_error error;
        assert_int_equal(tpeg_registry_load(bench->registry, "m.tpm", text, strlen(text),
                                            import_from, (void *)cases[i].other, NULL, &error),
                         TPEG_MALFORMED);
        char line[sizeof error + 32];
        snprintf(line, sizeof line, "%s:%u:%u: %s", error.file, error.line, error.column,
                 error.message);
        line[strlen(cases[i].error)] = '\0';
        assert_string_equal(line, cases[i].error);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(the_heading_is_checked),
        BENCH_TEST(characters_numbers_and_strings_are_checked),
        BENCH_TEST(declarations_are_checked),
        BENCH_TEST(tables_are_checked),
        BENCH_TEST(an_application_is_checked),
        BENCH_TEST(attributes_are_checked),
        BENCH_TEST(selectors_and_lengths_are_checked),
        BENCH_TEST(sub_components_are_checked),
        BENCH_TEST(duplicate_ids_are_refused),
        BENCH_TEST(inheritance_is_checked),
        BENCH_TEST(endless_recursion_is_refused),
        BENCH_TEST(recursion_that_can_end_is_allowed),
        BENCH_TEST(imports_are_checked),
        BENCH_TEST(a_fault_in_an_imported_file_names_that_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
