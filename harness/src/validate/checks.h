/* The parts of the validator, and how they report a broken rule. */
#ifndef VALIDATE_CHECKS_H
#define VALIDATE_CHECKS_H

#include "validate/validator.h"

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

/* At a node of the current unit. The weight is lowered if the node's layout is uncertain. */
void flag(validator *self, rule_number rule, finding_weight weight, const tpeg_node *node,
          const char *format, ...) PRINTF_LIKE(5);
/* At a place in the stream that is no longer at hand. */
void flag_at(validator *self, rule_number rule, finding_weight weight, uint64_t offset,
             const char *format, ...) PRINTF_LIKE(5);
void flag_diagnostic(validator *self, rule_number rule, finding_weight weight,
                     const tpeg_diagnostic *diagnostic);
/* A line for whoever watches a pipe. */
void announce(validator *self, uint64_t offset, const char *format, ...) PRINTF_LIKE(3);

uint64_t offset_of(const validator *self, const tpeg_node *node);
/* What is known of the service component that holds a node, or NULL. */
const seen_component *component_around(const validator *self, const tpeg_node *node);
/* The entry for an SCID of the current service. Past the limit it flags that, and gives NULL. */
seen_component *component_for(validator *self, const tpeg_node *scid);

static inline void had_occasion(validator *self, rule_occasion occasion)
{
    self->findings.occasions[occasion] = true;
}

/* Stands in for the bytes from the offset `from` to the end of a decoded node. */
static inline fingerprint fingerprint_within(const validator *self, const tpeg_node *node,
                                             uint32_t from)
{
    return fingerprint_of(self->content + from, node->offset + node->size - from);
}

/* A change that may be one of order alone is no sure fault. */
static inline finding_weight weight_of_change(content_change change)
{
    return change == CONTENT_CHANGED ? WEIGHT_FAULT : WEIGHT_UNSURE;
}

/* Returns whether any of them is damage within a frame. */
bool check_diagnostics(validator *self, const tpeg_diagnostics *diagnostics);
/* The strings of a lone value, whose character table the decoder does not know. */
void check_bare_text(validator *self, const tpeg_node *root);

/* Each takes a decoded component frame of the current service and component. */
void check_sni(validator *self, const tpeg_node *frame);
void check_mmc(validator *self, const tpeg_node *frame);
void check_pti(validator *self, const tpeg_node *frame);
void check_pki(validator *self, const tpeg_node *frame);

/* The SID of a frame, an originator or a link; or NULL. */
void check_sid_range(validator *self, const tpeg_node *sid);
void check_gst1(validator *self, const tpeg_node *table);
void check_linkage(validator *self, const tpeg_node *table);
/* The rules for single PTI values, anywhere under `root`. */
void check_pti_values(validator *self, const tpeg_node *root);
/* A component frame whose SCID the last GST1 lacks. */
void check_unlisted(validator *self, const tpeg_node *frame);
/* The number of messages in a frame of the current component, against SIT1. */
void check_total(validator *self, const tpeg_node *frame, uint64_t messages);

uint8_t *mmc_roles_new(const tpeg_registry *registry);
void finish_sni(validator *self, const seen_service *service);
void finish_mmc(validator *self);

enum { GST1_ID = 0x01, GST7_ID = 0x0E };

#endif
