#include "validate/rules.h"

static const struct {
    const char *id; /* NULL for a diagnostic, which names its own */
    rule_occasion occasion;
} rules[RULE_COUNT] = {
    [TPEG_D_GARBAGE] = {NULL, OCCASION_FRAME},
    [TPEG_D_HEADER_CRC] = {NULL, OCCASION_FRAME},
    [TPEG_D_FRAME_CUT] = {NULL, OCCASION_FRAME},
    [TPEG_D_FRAME_TYPE] = {NULL, OCCASION_FRAME},
    [TPEG_D_SERVICE_FRAME] = {NULL, OCCASION_FRAME},
    [TPEG_D_DIRECTORY_CRC] = {NULL, OCCASION_DIRECTORY},
    [TPEG_D_INFLATE] = {NULL, OCCASION_COMPRESSED},
    [TPEG_D_COMPONENT_FRAME_LENGTH] = {NULL, OCCASION_COMPONENT_FRAME},
    [TPEG_D_COMPONENT_HEADER_CRC] = {NULL, OCCASION_COMPONENT_FRAME},
    [TPEG_D_DATA_CRC] = {NULL, OCCASION_COMPONENT_FRAME},
    [TPEG_D_UNROUTED] = {NULL, OCCASION_GST1},
    [TPEG_D_COUNT] = {NULL, OCCASION_CONTENT},
    [TPEG_D_LENGTH] = {NULL, OCCASION_CONTENT},
    [TPEG_D_ATTRIBUTE] = {NULL, OCCASION_CONTENT},
    [TPEG_D_SPARE_BITS] = {NULL, OCCASION_CONTENT},
    [TPEG_D_NO_SELECTOR] = {NULL, OCCASION_CONTENT},
    [TPEG_D_UNASSIGNED_CODE] = {NULL, OCCASION_CONTENT},
    [TPEG_D_RANGE] = {NULL, OCCASION_CONTENT},
    [TPEG_D_PADDED_NUMBER] = {NULL, OCCASION_CONTENT},
    [TPEG_D_MISSING_COMPONENT] = {NULL, OCCASION_CONTENT},
    [TPEG_D_SURPLUS_COMPONENT] = {NULL, OCCASION_CONTENT},
    [TPEG_D_ORDER] = {NULL, OCCASION_CONTENT},
    [TPEG_D_EMPTY] = {NULL, OCCASION_CONTENT},
    [TPEG_D_NEEDS] = {NULL, OCCASION_CONTENT},
    [TPEG_D_INVALID_TEXT] = {NULL, OCCASION_CONTENT},

    [RULE_FRAMES] = {"ssf.send.frames", OCCASION_ANY},
    [RULE_DIRECTORY_COMPLETE] = {"ssf.send.directory-complete", OCCASION_NEVER},
    [RULE_MULTIPLEX] = {"ssf.send.multiplex", OCCASION_SERVICE},
    [RULE_GROUP_PRIORITY] = {"ssf.send.group-priority", OCCASION_MMC},
    [RULE_GROUP_AGREES] = {"ssf.send.group-agrees", OCCASION_GROUP_PRIORITY},
    [RULE_SID_RANGE] = {"ssf.send.sid-range", OCCASION_SERVICE},
    [RULE_TEST_SID] = {"ssf.send.test-sid", OCCASION_NEVER},
    [RULE_CHARACTER_TABLE] = {"ssf.send.character-table", OCCASION_GST1},

    [RULE_SNI_GST1] = {"sni.send.gst1", OCCASION_GST1},
    [RULE_SNI_SCID_ZERO] = {"sni.send.scid-zero", OCCASION_GST1},
    [RULE_SNI_ACID] = {"sni.send.acid", OCCASION_GST1},
    [RULE_SNI_COMPONENT_ONCE] = {"sni.send.component-once", OCCASION_SNI},
    [RULE_SNI_COVERAGE] = {"sni.send.coverage", OCCASION_GST4},
    [RULE_SNI_SERVICE_NAME] = {"sni.send.service-name", OCCASION_SERVICE_NAME},
    [RULE_SNI_SCID_ONCE] = {"sni.send.scid-once", OCCASION_SNI},
    [RULE_SNI_ORIGINATOR] = {"sni.send.originator", OCCASION_GST1},
    [RULE_SNI_UNENCRYPTED] = {"sni.send.unencrypted", OCCASION_GST1},
    [RULE_SNI_PLAIN_HEADER] = {"sni.send.plain-header", OCCASION_ENCRYPTED_COMPONENT},
    [RULE_SNI_ONE_VERSION] = {"sni.send.one-version", OCCASION_SNI},
    [RULE_SNI_NEW_VERSION] = {"sni.send.new-version", OCCASION_SNI_REPEAT},
    [RULE_SNI_KNOWN_SCIDS] = {"sni.send.known-scids", OCCASION_GST1},
    [RULE_SNI_GST7] = {"sni.send.gst7", OCCASION_GST7},
    [RULE_SNI_GST7_COMPLETE] = {"sni.send.gst7-complete", OCCASION_GST7},
    [RULE_SNI_MAJOR_VERSION] = {"sni.send.major-version", OCCASION_NEVER},
    [RULE_SNI_SELF_LINK] = {"sni.send.self-link", OCCASION_LINKAGE},
    [RULE_SNI_REGIONALISATION] = {"sni.send.regionalisation", OCCASION_LINKAGE},
    [RULE_SNI_RELATED_SCID] = {"sni.send.related-scid", OCCASION_RELATED_LINK},
    [RULE_SNI_LOGO] = {"sni.send.logo", OCCASION_LOGO},
    [RULE_SNI_AM_FREQUENCY] = {"sni.send.am-frequency", OCCASION_HD_RADIO},
    [RULE_SNI_HD_RADIO] = {"sni.send.hd-radio", OCCASION_HD_RADIO},
    [RULE_SNI_SIT1_COUNT] = {"sni.send.sit1-count", OCCASION_COUNTED_COMPONENT},

    [RULE_PTI_NEW_VERSION] = {"pti.send.new-version", OCCASION_PTI_REPEAT},
    [RULE_PTI_NO_WRAP] = {"pti.send.no-wrap", OCCASION_PTI_REPEAT},
    [RULE_PTI_EVENT] = {"pti.send.event", OCCASION_PTI},
    [RULE_PTI_CANCELLATION] = {"pti.send.cancellation", OCCASION_PTI},
    [RULE_PTI_LOCATION] = {"pti.send.location", OCCASION_PTI},
    [RULE_PTI_START_STOP] = {"pti.send.start-stop", OCCASION_PTI},
    [RULE_PTI_GENERATION_TIME] = {"pti.send.generation-time", OCCASION_PTI},
    [RULE_PTI_ONCE] = {"pti.send.once", OCCASION_PTI},
    [RULE_PTI_LOCAL_TIME] = {"pti.send.local-time", OCCASION_PTI},
    [RULE_PTI_SUBTYPE] = {"pti.send.subtype", OCCASION_PTI},

    [RULE_PKI_LOCATION] = {"pki.send.location", OCCASION_PKI},
    [RULE_PKI_CAPACITY] = {"pki.send.capacity", OCCASION_PKI},

    [RULE_MMC_NEW_VERSION] = {"mmc.send.new-version", OCCASION_MMC_REPEAT},
    [RULE_MMC_SAME_VERSION] = {"mmc.send.same-version", OCCASION_MMC_REPEAT},
    [RULE_MMC_ONE_VERSION] = {"mmc.send.one-version", OCCASION_MMC_REPEAT},
    [RULE_MMC_EXPIRY] = {"mmc.send.expiry", OCCASION_MMC},
    [RULE_MMC_CANCELLATION] = {"mmc.send.cancellation", OCCASION_MMC},
    [RULE_MMC_ONE_KIND] = {"mmc.send.one-kind", OCCASION_MULTI_PART},
    [RULE_MMC_ONE_MASTER] = {"mmc.send.one-master", OCCASION_MULTI_PART},
    [RULE_MMC_MASTER_SENT] = {"mmc.send.master-sent", OCCASION_MULTI_PART},
    [RULE_MMC_PART_LISTED] = {"mmc.send.part-listed", OCCASION_MULTI_PART},
    [RULE_MMC_PART_ONCE] = {"mmc.send.part-once", OCCASION_MULTI_PART},
    [RULE_MMC_PART_CODES] = {"mmc.send.part-codes", OCCASION_MULTI_PART},

    [RULE_SERVICE_LIMIT] = {"limit.services", OCCASION_NEVER},
    [RULE_MESSAGE_LIMIT] = {"limit.messages", OCCASION_NEVER},
};

const char *rule_id(rule_number rule)
{
    return rule < TPEG_D_CODES ? tpeg_describe_code((tpeg_code)rule)->requirement : rules[rule].id;
}

rule_occasion rule_occasion_of(rule_number rule)
{
    return rules[rule].occasion;
}

bool rule_is_refusal(rule_number rule)
{
    return rule == RULE_SERVICE_LIMIT ||
           (rule >= TPEG_D_NESTING_LIMIT && rule <= TPEG_D_DIAGNOSTIC_LIMIT);
}
