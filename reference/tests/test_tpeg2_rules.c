/* Rules 1 to 6 of 21219-3, figure by figure. The bytes are worked out from the standard's text.
 * In a BitArray, bit 0 is 40 hex and 80 hex says that another byte follows. */
#include "model_bench.h"

#include <stdio.h>
#include <string.h>

#define CHILDREN                                                                                   \
    "component 7 Seven {\n x IntUnTi\n}\n"                                                         \
    "component 8 Eight {\n y IntUnTi\n}\n"

static void rule_1_a_class_has_an_id_and_two_lengths(void **state)
{
    bench_load(*state, MODEL_M "component 9 Class1 {\n}\n");
    bench_expect(*state, "m.Class1", "09 01 00", "{}");
}

static void rule_1_length_comp_counts_both_bytes_of_a_long_length_attr(void **state)
{
    bench_load(*state, MODEL_M "component 9 C {\n text ShortString\n}\n");
    /* 128 bytes of attributes are 81 00, and with those two bytes the component has 130. */
    char hex[512] = "09 81 02 81 00 7F";
    for (size_t i = 0, at = strlen(hex); i < 127; i++, at += 3)
        snprintf(hex + at, sizeof hex - at, " 41");
    const tpeg_node *node = bench_decode(*state, "m.C", hex);
    assert_int_equal(tpeg_get(node, "text")->size, 127);
    assert_int_equal(node->width, 0);
    assert_int_equal(node->attr_width, 0);
}

static void rule_1_the_lengths_let_later_attributes_and_components_be_skipped(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "component 1 C {\n a IntUnTi\n s Seven?\n}\n");
    bench_expect_noting(*state, "m.C", "01 08 03 05 AA BB  07 02 01 06",
                        "{a:5 _extra:AABB s:{x:6}}", TPEG_D_EXTRA_ATTRIBUTES);
    bench_expect_noting(*state, "m.C", "01 09 01 05  63 01 00  07 02 01 06",
                        "{a:5 _unknown:630100 s:{x:6}}", TPEG_D_UNKNOWN_COMPONENT);
}

static void rule_2_a_data_structure_has_no_header(void **state)
{
    bench_load(*state, MODEL_M "structure Class2 {\n a IntUnTi\n b IntUnLi\n}\n"
                               "component 1 C {\n record Class2\n}\n");
    bench_expect(*state, "m.Class2", "05 01 02", "{a:5 b:258}");
    bench_expect(*state, "m.C", "01 04 03 05 01 02", "{record:{a:5 b:258}}");
}

static void rule_3_the_selector_precedes_the_first_optional_attribute(void **state)
{
    bench_load(*state, MODEL_M "component 1 ClassWithOptAttr {\n"
                               " attr1 IntUnTi\n attr2 IntUnLi?\n}\n");
    bench_expect(*state, "m.ClassWithOptAttr", "01 05 04 05 40 01 02", "{attr1:5 attr2:258}");
    bench_expect(*state, "m.ClassWithOptAttr", "01 03 02 05 00", "{attr1:5}");
}

static void rule_3_a_mandatory_boolean_is_a_selector_bit(void **state)
{
    bench_load(*state, MODEL_M "component 1 ClassWithBoolean {\n"
                               " attr1 IntUnTi\n attr2 Boolean\n attr3 IntUnTi?\n}\n");
    bench_expect(*state, "m.ClassWithBoolean", "01 03 02 05 40", "{attr1:5 attr2:1}");
    bench_expect(*state, "m.ClassWithBoolean", "01 04 03 05 20 09", "{attr1:5 attr3:9}");
    bench_expect(*state, "m.ClassWithBoolean", "01 04 03 05 60 09", "{attr1:5 attr2:1 attr3:9}");
}

static void rule_3_a_mandatory_attribute_after_the_selector_takes_no_bit(void **state)
{
    bench_load(*state, MODEL_M "structure S {\n a IntUnTi?\n b IntUnTi\n c IntUnTi?\n}\n");
    bench_expect(*state, "m.S", "20 02 03", "{b:2 c:3}");
}

static void rule_3_the_eighth_bit_opens_a_second_byte(void **state)
{
    bench_load(*state, MODEL_M "structure S {\n b0 Boolean\n b1 Boolean\n b2 Boolean\n"
                               " b3 Boolean\n b4 Boolean\n b5 Boolean\n b6 Boolean\n"
                               " b7 IntUnTi?\n}\n");
    bench_expect(*state, "m.S", "05", "{b4:1 b6:1}");
    bench_expect(*state, "m.S", "81 40 09", "{b6:1 b7:9}");
}

static void rule_3_a_nested_structure_has_a_selector_of_its_own(void **state)
{
    bench_load(*state, MODEL_M "structure Inner {\n a IntUnTi?\n}\n"
                               "structure Outer {\n inner Inner\n b IntUnTi?\n}\n");
    bench_expect(*state, "m.Outer", "00 40 09", "{inner:{} b:9}");
}

static void rule_4a_attributes_take_the_form_of_their_types(void **state)
{
    bench_load(*state, MODEL_M "structure S {\n a IntSiLi\n b IntUnLoMB\n c IntSiLoMB\n"
                               " d LocalisedShortString\n e TimePoint\n}\n");
    bench_expect(*state, "m.S", "FF FE  81 27  ED 57  26 02 6F 6B  50 38 18",
                 "{a:-2 b:167 c:-2345 d:{languageCode:38 string:'ok'} e:{year:2026 day:24}}");
}

static void rule_4b_and_4c_single_attributes_keep_the_order_of_the_model(void **state)
{
    bench_load(*state, MODEL_M "component 1 ClassWithAttr {\n z IntUnLi\n a IntUnTi\n}\n");
    bench_expect(*state, "m.ClassWithAttr", "01 04 03 01 02 03", "{z:258 a:3}");
}

static void rule_4d_a_mandatory_list_has_a_count_and_no_bit(void **state)
{
    bench_load(*state, MODEL_M "structure S {\n list IntUnTi+\n}\n");
    bench_expect(*state, "m.S", "02 05 06", "{list:[5 6]}");
    bench_expect_noting(*state, "m.S", "00", "{list:[]}", TPEG_D_RANGE);
}

static void rule_4d_an_optional_list_has_a_bit_and_may_be_empty(void **state)
{
    bench_load(*state, MODEL_M "structure S {\n a IntUnTi\n list IntUnTi*\n}\n");
    bench_expect(*state, "m.S", "09 00", "{a:9}");
    bench_expect(*state, "m.S", "09 40 00", "{a:9 list:[]}");
    bench_expect(*state, "m.S", "09 40 02 05 06", "{a:9 list:[5 6]}");
}

static void rule_4d_a_list_of_booleans_is_a_count_and_a_bit_array(void **state)
{
    bench_load(*state, MODEL_M "structure S {\n bits Boolean+\n}\n"
                               "structure T {\n bits Boolean*\n}\n");
    bench_expect(*state, "m.S", "03 50", "{bits:TFT}");
    bench_expect(*state, "m.S", "09 C0 20", "{bits:TFFFFFFFT}");
    bench_expect(*state, "m.T", "00", "{}");
    bench_expect(*state, "m.T", "40 02 20", "{bits:FT}");
}

/* 21219-3 4.3 against 18234-7 A.4.1.4.2. */
static void rule_4d_no_booleans_have_a_bit_array_only_in_tpeg2(void **state)
{
    bench_load(*state, MODEL_M "structure S {\n bits Boolean*\n next IntUnTi\n}\n");
    bench_load(*state, "format 1\nmodel old \"Test\" rules tpeg1\n"
                       "structure S {\n bits Boolean*\n next IntUnTi\n}\n");
    bench_expect(*state, "m.S", "40 00 00 09", "{bits: next:9}");
    bench_expect(*state, "old.S", "40 00 09", "{bits: next:9}");
    bench_expect(*state, "old.S", "40 03 50 09", "{bits:TFT next:9}");
}

static void rule_4d_a_component_lists_components_with_no_count_or_bit(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "component 1 ClassWithOptCompLists {\n"
                                        " attr1 Seven*\n attr2 Eight* unordered\n}\n");
    bench_expect(*state, "m.ClassWithOptCompLists", "01 01 00", "{}");
    bench_expect(*state, "m.ClassWithOptCompLists",
                 "01 0D 00  07 02 01 01  07 02 01 02  08 02 01 03",
                 "{attr1:{x:1} attr1:{x:2} attr2:{y:3}}");
}

static void rule_4d_a_data_structure_lists_components_as_attributes(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "structure DataStructureWithOptCompList {\n"
                                        " attr1 Seven*\n}\n");
    bench_expect(*state, "m.DataStructureWithOptCompList", "00", "{}");
    bench_expect(*state, "m.DataStructureWithOptCompList", "40 02  07 02 01 01  07 02 01 02",
                 "{attr1:[{x:1} {x:2}]}");
}

static void rule_4d_ordered_groups_keep_their_order_and_come_first(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "component 1 Both {\n s Seven*\n e Eight*\n}\n"
                                        "component 2 One {\n s Seven*\n e Eight* unordered\n}\n");
    bench_expect_noting(*state, "m.Both", "01 09 00  08 02 01 03  07 02 01 01", "{e:{y:3} s:{x:1}}",
                        TPEG_D_ORDER);
    bench_expect_noting(*state, "m.One", "02 09 00  08 02 01 03  07 02 01 01", "{e:{y:3} s:{x:1}}",
                        TPEG_D_ORDER);
}

static void rule_4d_unordered_groups_may_mingle(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "component 1 C {\n"
                                        " s Seven* unordered\n e Eight* unordered\n}\n");
    bench_expect(*state, "m.C", "01 0D 00  08 02 01 01  07 02 01 02  08 02 01 03",
                 "{e:{y:1} s:{x:2} e:{y:3}}");
}

static void rule_4e_an_optional_boolean_is_a_code_and_takes_no_bit(void **state)
{
    bench_load(*state, MODEL_M "component 1 ClassWithSimpleMultiplicity {\n"
                               " attr1 Boolean?\n attr2 IntUnTi?\n}\n");
    const char *class = "m.ClassWithSimpleMultiplicity";
    bench_expect(*state, class, "01 04 03 01 40 09", "{attr1:1 attr2:9}");
    bench_expect(*state, class, "01 03 02 02 00", "{attr1:2}");
    bench_expect(*state, class, "01 04 03 00 40 09", "{attr2:9}");
}

static void rule_4e_an_optional_component_in_a_component_takes_no_bit(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "component 1 ClassWithOptComp {\n attr1 IntUnTi?\n"
                                        " attr2 Seven?\n attr3 Eight? unordered\n}\n");
    bench_expect(*state, "m.ClassWithOptComp", "01 0B 02 40 09  07 02 01 01  08 02 01 02",
                 "{attr1:9 attr2:{x:1} attr3:{y:2}}");
    bench_expect(*state, "m.ClassWithOptComp", "01 06 01 00  08 02 01 02", "{attr3:{y:2}}");
}

static void rule_4e_an_optional_component_in_a_data_structure_takes_a_bit(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "structure DataStructureWithOptComp {\n"
                                        " attr1 IntUnTi?\n attr2 Seven?\n}\n"
                                        "component 1 C {\n s DataStructureWithOptComp\n}\n");
    bench_expect(*state, "m.DataStructureWithOptComp", "60 09  07 02 01 01",
                 "{attr1:9 attr2:{x:1}}");
    /* It then lies within lengthAttr. */
    bench_expect(*state, "m.C", "01 06 05 20  07 02 01 01", "{s:{attr2:{x:1}}}");
}

static void rule_5_aggregated_components_nest_within_their_multiplicity(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "component 1 Outer {\n middle Middle\n}\n"
                                        "component 2 Middle {\n s Seven+\n}\n");
    bench_expect(*state, "m.Outer", "01 08 00  02 05 00  07 02 01 09", "{middle:{s:{x:9}}}");
    bench_expect_noting(*state, "m.Outer", "01 04 00  02 01 00", "{middle:{}}",
                        TPEG_D_MISSING_COMPONENT);
    bench_expect_noting(*state, "m.Outer", "01 0F 00  02 05 00 07 02 01 09  02 05 00 07 02 01 08",
                        "{middle:{s:{x:9}} _damaged:02050007020108}", TPEG_D_SURPLUS_COMPONENT);
}

static void rule_6_inherited_members_come_first_and_share_the_selector(void **state)
{
    bench_load(*state, MODEL_M CHILDREN "abstract Root {\n a IntUnTi\n}\n"
                                        "component 1 Parent extends Root {\n"
                                        " b IntUnTi?\n s Seven?\n}\n"
                                        "component 2 Child extends Parent {\n"
                                        " c IntUnTi\n d IntUnTi?\n e Eight?\n}\n");
    bench_expect(*state, "m.Parent", "01 04 03 01 40 02", "{a:1 b:2}");
    bench_expect(*state, "m.Child", "02 0E 05 01 60 02 03 04  07 02 01 05  08 02 01 06",
                 "{a:1 b:2 c:3 d:4 s:{x:5} e:{y:6}}");
}

static void rule_6_a_subclass_places_the_selector_if_its_parent_has_none(void **state)
{
    bench_load(*state, MODEL_M "structure Parent {\n a IntUnTi\n}\n"
                               "structure Child extends Parent {\n b IntUnTi\n c Boolean\n}\n");
    bench_expect(*state, "m.Child", "01 02 40", "{a:1 b:2 c:1}");
}

#define SHAPES                                                                                     \
    "abstract Shape {\n size IntUnTi\n}\n"                                                         \
    "component 4 Circle extends Shape {\n}\n"                                                      \
    "component 5 Square extends Shape {\n}\n"

static void rule_6_an_abstract_role_takes_each_concrete_class(void **state)
{
    bench_load(*state, MODEL_M SHAPES "component 1 Many {\n shape Shape+\n}\n"
                                      "component 2 One {\n shape Shape\n}\n");
    bench_expect(*state, "m.Many", "01 09 00  05 02 01 01  04 02 01 02",
                 "{square:{size:1} circle:{size:2}}");
    bench_expect(*state, "m.One", "02 05 00  05 02 01 01", "{square:{size:1}}");
    bench_expect_noting(*state, "m.One", "02 09 00  05 02 01 01  04 02 01 02",
                        "{square:{size:1} _damaged:04020102}", TPEG_D_SURPLUS_COMPONENT);
}

static void rule_6_an_abstract_class_has_no_id(void **state)
{
    bench_load(*state, MODEL_M SHAPES "component 1 C {\n shape Shape?\n}\n");
    bench_expect_noting(*state, "m.C", "01 05 00  00 02 01 01", "{_unknown:00020101}",
                        TPEG_D_UNKNOWN_COMPONENT);
}

static void rule_6_an_abstract_attribute_is_told_by_its_id(void **state)
{
    bench_load(*state, MODEL_M SHAPES "structure S {\n shape Shape\n next IntUnTi\n}\n");
    bench_expect(*state, "m.S", "04 02 01 01  09", "{shape:{circle:{size:1}} next:9}");
}

/* 18234-2 6.4: the root takes its id from the application, and all below it from the toolkit. */
static void a_toolkit_has_an_id_space_of_its_own(void **state)
{
    bench_load(*state, "format 1\nmodel kit \"Test\"\n"
                       "abstract Root {\n part Part?\n}\n"
                       "component 1 Part {\n k IntUnLi\n}\n");
    bench_load(*state, MODEL_M "import kit\n"
                               "component 0 Message {\n own Own?\n tool Tool?\n}\n"
                               "component 1 Own {\n a IntUnTi\n}\n"
                               "component 2 Tool extends kit.Root {\n}\n");
    bench_expect(*state, "m.Message", "00 0D 00  01 02 01 05  02 06 00  01 03 02 01 02",
                 "{own:{a:5} tool:{part:{k:258}}}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(rule_1_a_class_has_an_id_and_two_lengths),
        BENCH_TEST(rule_1_length_comp_counts_both_bytes_of_a_long_length_attr),
        BENCH_TEST(rule_1_the_lengths_let_later_attributes_and_components_be_skipped),
        BENCH_TEST(rule_2_a_data_structure_has_no_header),
        BENCH_TEST(rule_3_the_selector_precedes_the_first_optional_attribute),
        BENCH_TEST(rule_3_a_mandatory_boolean_is_a_selector_bit),
        BENCH_TEST(rule_3_a_mandatory_attribute_after_the_selector_takes_no_bit),
        BENCH_TEST(rule_3_the_eighth_bit_opens_a_second_byte),
        BENCH_TEST(rule_3_a_nested_structure_has_a_selector_of_its_own),
        BENCH_TEST(rule_4a_attributes_take_the_form_of_their_types),
        BENCH_TEST(rule_4b_and_4c_single_attributes_keep_the_order_of_the_model),
        BENCH_TEST(rule_4d_a_mandatory_list_has_a_count_and_no_bit),
        BENCH_TEST(rule_4d_an_optional_list_has_a_bit_and_may_be_empty),
        BENCH_TEST(rule_4d_a_list_of_booleans_is_a_count_and_a_bit_array),
        BENCH_TEST(rule_4d_no_booleans_have_a_bit_array_only_in_tpeg2),
        BENCH_TEST(rule_4d_a_component_lists_components_with_no_count_or_bit),
        BENCH_TEST(rule_4d_a_data_structure_lists_components_as_attributes),
        BENCH_TEST(rule_4d_ordered_groups_keep_their_order_and_come_first),
        BENCH_TEST(rule_4d_unordered_groups_may_mingle),
        BENCH_TEST(rule_4e_an_optional_boolean_is_a_code_and_takes_no_bit),
        BENCH_TEST(rule_4e_an_optional_component_in_a_component_takes_no_bit),
        BENCH_TEST(rule_4e_an_optional_component_in_a_data_structure_takes_a_bit),
        BENCH_TEST(rule_5_aggregated_components_nest_within_their_multiplicity),
        BENCH_TEST(rule_6_inherited_members_come_first_and_share_the_selector),
        BENCH_TEST(rule_6_a_subclass_places_the_selector_if_its_parent_has_none),
        BENCH_TEST(rule_6_an_abstract_role_takes_each_concrete_class),
        BENCH_TEST(rule_6_an_abstract_class_has_no_id),
        BENCH_TEST(rule_6_an_abstract_attribute_is_told_by_its_id),
        BENCH_TEST(a_toolkit_has_an_id_space_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
