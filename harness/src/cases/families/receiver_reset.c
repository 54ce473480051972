/* The service component reset of GST5: 18234-3 9.2.5, and for PTI 18234-5 5.5.2.5. */
#include "cases/families/receiver.h"

/* Each sending is: its second, its version, its expiry, its fate and its flags. */
static const sequence resets[] = {
    {{"reset", NULL, "sni.receive.reset", "A message, then a reset whose time is after it"},
     {{100, 0, 900, GONE, DATED}, {300, 0, 200, GONE, RESETS}},
     360},
    {{"reset/newer-message", NULL, "sni.receive.reset",
      "A message, then a reset whose time is before it"},
     {{250, 0, 900, LIVE, DATED}, {300, 0, 200, GONE, RESETS}},
     360},
    {{"reset/same-time", "reset/newer-message", "sni.receive.reset",
      "A message of the very time of the reset, and so not older"},
     {{200, 0, 900, LIVE, DATED}, {300, 0, 200, GONE, RESETS}},
     360},
    {{"reset/other-component", "scope/two-components", "sni.receive.reset",
      "An old message, then a reset of another component"},
     {{100, 0, 900, LIVE, DATED | OTHER_COMPONENT}, {300, 0, 200, GONE, RESETS}},
     360},
    {{"reset/repeated", "reset/newer-message", "sni.receive.reset",
      "A reset, a new message, and the reset again"},
     {{300, 0, 200, GONE, RESETS}, {310, 0, 900, LIVE, DATED}, {320, 0, 200, GONE, RESETS}},
     360},
    {{"reset/versions-start-again", "reset", "sni.receive.reset",
      "Version 9, a reset, then its id in version 0"},
     {{100, 9, 900, GONE, DATED}, {300, 0, 200, GONE, RESETS}, {310, 0, 900, LIVE, DATED}},
     360},
    {{"reset/old-message-follows", "reset", "sni.receive.reset",
      "A reset, then a message that is older, which it may or may not bar"},
     {{300, 0, 200, GONE, RESETS}, {310, 0, 900, OPEN, DELAYED}},
     360},
};

/* PTI goes by the generation time, which the MMC tells devices to ignore. */
static const sequence delays[] = {
    {{"reset/delayed-message", "reset", "sni.receive.reset",
      "A message that was generated before the time of a reset, but heard after it"},
     {{250, 0, 900, OPEN, DELAYED}, {300, 0, 200, GONE, RESETS}},
     360},
    {{"reset/delayed-message", "reset", "pti.receive.reset",
      "A message that was generated before the time of a reset, but heard after it"},
     {{250, 0, 900, GONE, DELAYED}, {300, 0, 200, GONE, RESETS}},
     360},
};

void receiver_add_resets(case_draft *draft, application_map *map, bool is_pti)
{
    receiver_add(draft, map, resets, COUNT_OF(resets));
    receiver_add(draft, map, &delays[is_pti], 1);
}
