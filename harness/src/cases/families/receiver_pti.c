/* PTI's own message management: 18234-5 5.1.1 and 5.5.2. */
#include "cases/families/receiver.h"

enum { MONTH = 30 * 86400 };

/* Each sending is: its second, its version, its expiry, its fate and its flags. */
static const sequence versions[] = {
    {{"plain", NULL, "pti.receive.hold", "One message, a minute later"},
     {{10, 0, 900, LIVE, 0}},
     70},
    {{"version/first-is-not-zero", NULL, "pti.receive.version",
      "A message that is first heard in version 7"},
     {{10, 7, 900, LIVE, 0}},
     60},
    {{"version/repeated", NULL, "pti.receive.version", "One message three times, as in a carousel"},
     {{10, 0, 900, REPEATED, 0}, {20, 0, 900, REPEATED, 0}, {30, 0, 900, LIVE, 0}},
     60},
    {{"update", NULL, "pti.receive.version", "Version 0, then version 1"},
     {{10, 0, 900, GONE, 0}, {20, 1, 900, LIVE, 0}},
     60},
    {{"version/missed", "update", "pti.receive.version", "Version 1, then version 9"},
     {{10, 1, 900, GONE, 0}, {20, 9, 900, LIVE, 0}},
     60},
    {{"version/highest", "version/missed", "pti.receive.version",
      "Version 1, then version 254, the last that is no cancellation"},
     {{10, 1, 900, GONE, 0}, {20, 254, 900, LIVE, 0}},
     60},
    {{"version/less-content", "update", "pti.receive.version",
      "A full message, then an update that lacks much of it"},
     {{10, 0, 900, GONE, FULLER}, {20, 1, 900, LIVE, 0}},
     60},
    {{"version/older", NULL, "pti.receive.version", "Version 5, then version 4"},
     {{10, 5, 900, LIVE, 0}, {20, 4, 900, GONE, 0}},
     60},
    {{"version/shuffled", "version/older", "pti.receive.version", "Versions 1, 3, 0 and 2"},
     {{10, 1, 900, GONE, 0}, {20, 3, 900, LIVE, 0}, {30, 0, 900, GONE, 0}, {40, 2, 900, GONE, 0}},
     60},
    {{"version/no-wrap-around", "version/older", "pti.receive.version",
      "Version 254, then version 0 with a later expiry, which wraps around only under the MMC"},
     {{10, 254, 900, LIVE, 0}, {20, 0, 950, GONE, 0}},
     60},
};

/* 5.5.2.2 requires that an old message goes in the end, but only recommends the moment. */
static const sequence expiries[] = {
    {{"expiry", NULL, "pti.receive.expiry",
      "A message, and a month after its expiry another that has just come"},
     {{10, 0, 300, GONE, 0}, {MONTH, 0, MONTH + 900, LIVE, OTHER_ID}},
     MONTH + 300},
    {{"expiry/minute-after", "expiry", "pti.receive.expiry-time",
      "Two messages, a minute after one has expired"},
     {{10, 0, 300, GONE, 0}, {20, 0, 900, LIVE, OTHER_ID}},
     360},
    {{"expiry/second-before", NULL, "pti.receive.expiry-time",
      "A message one second before its expiry time"},
     {{10, 0, 300, LIVE, 0}},
     299},
    {{"expiry/very-second", NULL, "pti.receive.expiry-time",
      "A message at its expiry time, within which it is to be deleted"},
     {{10, 0, 300, OPEN, 0}},
     300},
    {{"expiry/second-after", "expiry", "pti.receive.expiry-time",
      "A message one second past its expiry time"},
     {{10, 0, 300, GONE, 0}},
     301},
    {{"expiry/on-arrival", "expiry", "pti.receive.expiry-time",
      "A message that arrives past its expiry time"},
     {{400, 0, 300, GONE, 0}},
     400},
    {{"expiry/update-lasts-longer", "update", "pti.receive.expiry",
      "An update with a later expiry, past the first version's"},
     {{10, 0, 300, GONE, 0}, {20, 1, 900, LIVE, 0}},
     360},
    {{"expiry/update-expires-first", "expiry", "pti.receive.expiry",
      "An update that expires before the version that it replaced, a month later"},
     {{10, 0, 2 * MONTH, GONE, 0}, {20, 1, 300, GONE, 0}},
     MONTH + 300},
    {{"expiry/none", NULL, "pti.receive.no-expiry",
      "A message with no expiry time, a minute later"},
     {{10, 0, 0, LIVE, 0}},
     70},
    {{"expiry/stop-time", NULL, "pti.receive.stop-time",
      "A message past its stop time, but not its expiry time"},
     {{10, 0, 900, LIVE, STOPPED}},
     120},
};

static const sequence cancellations[] = {
    {{"cancel", NULL, "pti.receive.cancellation", "Two messages, then version 255 of one"},
     {{10, 0, 900, GONE, 0}, {20, 0, 900, LIVE, OTHER_ID}, {30, 255, 0, GONE, CANCELS}},
     60},
    {{"cancel/unknown-id", "cancel", "pti.receive.cancellation",
      "A message, then version 255 of an id that was never sent"},
     {{10, 0, 900, LIVE, 0}, {20, 255, 0, GONE, OTHER_ID | CANCELS}},
     60},
    {{"cancel/late-message", "cancel", "pti.receive.cancellation",
      "Versions 3 and 255, then version 4 out of sequence"},
     {{10, 3, 900, GONE, 0}, {20, 255, 0, GONE, CANCELS}, {30, 4, 900, GONE, 0}},
     60},
    {{"cancel/comes-first", "cancel/late-message", "pti.receive.cancellation",
      "Version 255, then version 0 out of sequence"},
     {{10, 255, 0, GONE, CANCELS}, {20, 0, 900, GONE, 0}},
     60},
};

static const sequence scopes[] = {
    {{"scope/two-ids", NULL, "pti.receive.scope", "Two messages with different ids"},
     {{10, 5, 900, LIVE, 0}, {20, 0, 900, LIVE, OTHER_ID}},
     60},
    {{"scope/two-components", "scope/two-ids", "pti.receive.scope",
      "One id in two components of a service"},
     {{10, 0, 900, LIVE, 0}, {20, 1, 900, LIVE, OTHER_COMPONENT}},
     60},
    {{"scope/cancel-in-other-component", "cancel", "pti.receive.scope",
      "A message, then a cancellation of its id in another component"},
     {{10, 0, 900, LIVE, 0}, {20, 255, 0, GONE, OTHER_COMPONENT | CANCELS}},
     60},
    {{"scope/two-services", "scope/two-ids", "pti.receive.scope",
      "Two services, each with a message of its own id"},
     {{10, 0, 900, LIVE, 0}, {20, 0, 900, LIVE, OTHER_SERVICE | OTHER_ID}},
     60},
    {{"scope/one-id-in-two-services", "scope/two-services", "pti.receive.scope",
      "One id under one SCID in two services"},
     {{10, 0, 900, LIVE, 0}, {20, 1, 900, LIVE, OTHER_SERVICE}},
     60},
};

void receiver_add_pti(case_draft *draft, application_map *map)
{
    receiver_add(draft, map, versions, COUNT_OF(versions));
    receiver_add(draft, map, expiries, COUNT_OF(expiries));
    receiver_add(draft, map, cancellations, COUNT_OF(cancellations));
    receiver_add(draft, map, scopes, COUNT_OF(scopes));
}
