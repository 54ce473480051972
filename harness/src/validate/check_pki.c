/* The rules of 18234-7 clause 7 that relate one part of a parking message to another. */
#include "validate/checks.h"

static void check_capacities(validator *self, const tpeg_node *specification)
{
    const tpeg_node *total = tpeg_get(specification, "parkingCapacity");
    for (const tpeg_node *group = total; group; group = group->next) {
        const tpeg_node *share = tpeg_get(group, "parkingCapacity");
        if (share && share->number > total->number)
            flag(self, RULE_PKI_CAPACITY, WEIGHT_FAULT, share,
                 "a group has %lld of the site's %lld spaces", (long long)share->number,
                 (long long)total->number);
    }
}

void check_pki(validator *self, const tpeg_node *frame)
{
    for (const tpeg_node *message = tpeg_first(frame); message; message = message->next) {
        if (message->field->presence != TPEG_CHILD)
            continue;
        had_occasion(self, OCCASION_PKI);
        const tpeg_node *container = tpeg_get(message, "messageManagementContainer");
        if (container && !tpeg_get(container, "cancelFlag") &&
            !tpeg_get(message, "parkingLocation") && !tpeg_child(message, &tpeg_damaged))
            flag(self, RULE_PKI_LOCATION, WEIGHT_FAULT, message, "message %lld has no location",
                 (long long)tpeg_get_number(container, "messageID", 0));
        check_capacities(
            self, tpeg_get(tpeg_get(message, "parkingSiteDescription"), "parkingSpecification"));
    }
}
