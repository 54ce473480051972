/* The rules that bind a sender. Each is an entry of vectors/requirements/sender.json. The first
 * TPEG_D_CODES of them are the decoder's diagnostics, under the decoder's numbers. */
#ifndef VALIDATE_RULES_H
#define VALIDATE_RULES_H

#include <tpeg/tpeg.h>

typedef unsigned rule_number;

enum {
    RULE_FRAMES = TPEG_D_CODES,
    RULE_DIRECTORY_COMPLETE,
    RULE_MULTIPLEX,
    RULE_GROUP_PRIORITY,
    RULE_SID_RANGE,
    RULE_TEST_SID,
    RULE_CHARACTER_TABLE,

    RULE_SNI_GST1,
    RULE_SNI_SCID_ZERO,
    RULE_SNI_ACID,
    RULE_SNI_COMPONENT_ONCE,
    RULE_SNI_COVERAGE,
    RULE_SNI_SERVICE_NAME,
    RULE_SNI_SCID_ONCE,
    RULE_SNI_ORIGINATOR,
    RULE_SNI_UNENCRYPTED,
    RULE_SNI_ONE_VERSION,
    RULE_SNI_NEW_VERSION,
    RULE_SNI_KNOWN_SCIDS,
    RULE_SNI_GST7,
    RULE_SNI_GST7_COMPLETE,
    RULE_SNI_MAJOR_VERSION,
    RULE_SNI_SELF_LINK,
    RULE_SNI_REGIONALISATION,
    RULE_SNI_LOGO,
    RULE_SNI_AM_FREQUENCY,
    RULE_SNI_HD_RADIO,

    RULE_PTI_NEW_VERSION,
    RULE_PTI_NO_WRAP,
    RULE_PTI_EVENT,
    RULE_PTI_CANCELLATION,
    RULE_PTI_LOCATION,
    RULE_PTI_START_STOP,
    RULE_PTI_GENERATION_TIME,
    RULE_PTI_ONCE,
    RULE_PTI_LOCAL_TIME,
    RULE_PTI_SUBTYPE,

    RULE_PKI_LOCATION,
    RULE_PKI_CAPACITY,

    RULE_MMC_NEW_VERSION,
    RULE_MMC_SAME_VERSION,
    RULE_MMC_ONE_VERSION,
    RULE_MMC_EXPIRY,
    RULE_MMC_CANCELLATION,
    RULE_MMC_ONE_KIND,
    RULE_MMC_ONE_MASTER,
    RULE_MMC_MASTER_SENT,
    RULE_MMC_PART_LISTED,
    RULE_MMC_PART_ONCE,
    RULE_MMC_PART_CODES,

    RULE_SERVICE_LIMIT,
    RULE_MESSAGE_LIMIT,
    RULE_COUNT
};

/* What an input must hold for a rule to have been put to the test. */
typedef enum {
    OCCASION_NEVER, /* notes and limits, which nothing passes */
    OCCASION_ANY,
    OCCASION_FRAME,
    OCCASION_DIRECTORY,
    OCCASION_SERVICE,
    OCCASION_COMPRESSED,
    OCCASION_COMPONENT_FRAME,
    OCCASION_CONTENT, /* anything that a model decoded */
    OCCASION_SNI,
    OCCASION_SNI_REPEAT,
    OCCASION_SERVICE_NAME,
    OCCASION_GST1,
    OCCASION_GST4,
    OCCASION_GST7,
    OCCASION_LINKAGE,
    OCCASION_HD_RADIO,
    OCCASION_LOGO,
    OCCASION_PTI,
    OCCASION_PTI_REPEAT,
    OCCASION_PKI,
    OCCASION_MMC,
    OCCASION_MMC_REPEAT,
    OCCASION_MULTI_PART,
    OCCASIONS
} rule_occasion;

const char *rule_id(rule_number rule);
rule_occasion rule_occasion_of(rule_number rule);
/* Whether it marks a limit past which the input is refused. */
bool rule_is_refusal(rule_number rule);

#endif
