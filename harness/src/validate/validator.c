/* The walk over a unit: the summary's counts, the rules of framing, and the way to the others. */
#include "validate/checks.h"

#include "base/memory.h"

enum {
    SNI_AID = 0,
    PTI_AID = 2,
    PKI_AID = 3,
    FIRST_REGULAR_SID = 1 << 16, /* 18234-2 7.4.2 */
    FIRST_RESERVED_SID = 101 << 16,
    INFLATION_ALLOWANCE = 64 << 20,
    MAX_INFLATION = 32
};

validator *validator_new(const validator_options *options)
{
    validator *self = xcalloc(1, sizeof *self);
    self->options = *options;
    self->form = (form){.registry = options->registry, .character_table = options->character_table};
    self->mmc_roles = mmc_roles_new(options->registry);
    findings_start(&self->findings, options->catalogue);
    return self;
}

void validator_free(validator *self)
{
    findings_free(&self->findings);
    services_free(&self->seen);
    history_free(&self->history);
    form_free(&self->form);
    tpeg_arena_free(&self->unskimmed);
    free(self->mmc_roles);
    free(self);
}

static bool has_rules_of_its_own(const tpeg_model *model)
{
    return model->built_in && model->frame &&
           (model->aid == SNI_AID || model->aid == PTI_AID || model->aid == PKI_AID);
}

/* Of other applications' messages, the rules look into the management container alone. */
static void skim_parts(const validator *self, const tpeg_type *message, tpeg_decoder *decoder)
{
    if (has_rules_of_its_own(message->model))
        return;
    for (size_t i = message->attribute_count; i < message->field_count; i++) {
        const tpeg_field *role = &message->fields[i];
        if (!self->mmc_roles[role->serial] && tpeg_decoder_skim(decoder, role) == TPEG_NO_MEMORY)
            out_of_memory();
    }
}

void validator_prepare(void *context, tpeg_decoder *decoder)
{
    const validator *self = context;
    for (size_t i = 0; i < tpeg_registry_count(self->options.registry); i++) {
        const tpeg_type *frame = tpeg_registry_at(self->options.registry, i)->frame;
        for (size_t j = frame ? frame->attribute_count : 0; frame && j < frame->field_count; j++)
            skim_parts(self, frame->fields[j].type, decoder);
    }
}

static seen_service *service_for(validator *self, const tpeg_node *sid)
{
    seen_service *service = services_find(&self->seen, (uint32_t)sid->number, offset_of(self, sid));
    if (!service)
        flag(self, RULE_SERVICE_LIMIT, WEIGHT_NOTE, sid,
             "the input is past the limit of 1,024 services");
    return service;
}

seen_component *component_for(validator *self, const tpeg_node *scid)
{
    seen_component *component = services_find_component(&self->seen, self->service, scid->number);
    if (!component)
        flag(self, RULE_SERVICE_LIMIT, WEIGHT_NOTE, scid,
             "the input is past the limit of 16,384 service components");
    return component;
}

/* The rules that go beyond a model know the layouts of the built-in ones only. */
static void check_content(validator *self, const tpeg_node *frame)
{
    const tpeg_model *application = tpeg_type_of(frame)->model;
    self->component->application = application;
    self->component_frames++;
    had_occasion(self, OCCASION_CONTENT);
    if (application->aid == SNI_AID) {
        if (application->built_in && tpeg_first(frame)->number == 0)
            check_sni(self, frame);
        return;
    }
    uint64_t messages = 0;
    for (const tpeg_node *child = tpeg_first(frame); child; child = child->next)
        messages += child->field->presence == TPEG_CHILD;
    self->messages += messages;
    self->component->messages += messages;
    check_total(self, frame, messages);
    check_mmc(self, frame);
    if (application->built_in && application->aid == PTI_AID)
        check_pti(self, frame);
    else if (application->built_in && application->aid == PKI_AID)
        check_pki(self, frame);
}

static void check_component_frame(validator *self, const tpeg_node *frame)
{
    seen_service *service = self->service;
    if (frame->raw) {
        service->lost_sni |= frame->bytes[0] == 0;
        return;
    }
    had_occasion(self, OCCASION_COMPONENT_FRAME);
    long long scid = tpeg_first(frame)->number;
    seen_component *component = self->component = component_for(self, tpeg_first(frame));
    if (!component)
        return;
    const tpeg_model *application = tpeg_type_of(frame)->model;
    if (component->frames++ == 0 || (application && !component->application)) {
        char sid[TPEG_SID_TEXT];
        tpeg_sid_format(service->sid, sid);
        announce(self, offset_of(self, frame), "service %s, SCID %lld: %s", sid, scid,
                 application ? application->name : "not decoded");
    }
    component->bytes += frame->size;
    service->has_components = true;
    if (component->is_encrypted)
        had_occasion(self, OCCASION_ENCRYPTED_COMPONENT);
    if (scid != 0 && !byte_set_has(&service->tables[GST1_ID].scids, scid))
        check_unlisted(self, frame);
    if (!application)
        return;
    check_content(self, frame);
    if (component->has_version && component->major != application->major)
        flag(self, RULE_SNI_MAJOR_VERSION, WEIGHT_NOTE, frame,
             "GST7 declares %s %u.%u and the model is of %u.%u, so findings there only warn",
             application->name, component->major, component->minor, application->major,
             application->minor);
}

void check_sid_range(validator *self, const tpeg_node *sid)
{
    char text[TPEG_SID_TEXT];
    if (!sid || sid->number < FIRST_RESERVED_SID)
        return;
    tpeg_sid_format((uint32_t)sid->number, text);
    flag(self, RULE_SID_RANGE, WEIGHT_FAULT, sid, "SID %s is reserved", text);
}

static void check_sid(validator *self, const tpeg_node *node)
{
    char sid[TPEG_SID_TEXT];
    tpeg_sid_format((uint32_t)node->number, sid);
    had_occasion(self, OCCASION_SERVICE);
    check_sid_range(self, node);
    if (node->number < FIRST_REGULAR_SID)
        flag(self, RULE_TEST_SID, WEIGHT_NOTE, node, "SID %s is from the range for tests", sid);
}

static void check_service_frame(validator *self, const tpeg_node *const part[TPEG_FRAME_FIELDS])
{
    self->service = service_for(self, part[TPEG_F_SID]);
    if (!self->service)
        return;
    if (self->service->frames++ == 0)
        check_sid(self, part[TPEG_F_SID]);
    if (part[TPEG_F_ENCRYPTION]->number == TPEG_ZLIB && !part[TPEG_F_MISSING])
        had_occasion(self, OCCASION_COMPRESSED);
    const tpeg_node *multiplex = part[TPEG_F_MULTIPLEX];
    if (part[TPEG_F_DATA]) {
        self->service->hidden_frames++;
        self->service->hidden_bytes += part[TPEG_F_DATA]->size;
    } else if (!tpeg_first(multiplex) && !part[TPEG_F_MISSING]) {
        flag(self, RULE_MULTIPLEX, WEIGHT_FAULT, multiplex, "the multiplex is empty");
    }
    for (const tpeg_node *frame = tpeg_first(multiplex); frame && !self->refusal;
         frame = frame->next)
        check_component_frame(self, frame);
}

static void check_directory(validator *self, const tpeg_node *list)
{
    had_occasion(self, OCCASION_DIRECTORY);
    for (const tpeg_node *sid = tpeg_first(list); sid; sid = sid->next) {
        seen_service *service = service_for(self, sid);
        if (service)
            service->in_directory = true;
    }
}

/* Each multiplex is bounded, but a stream of them could still cost a thousand times its size. */
static void check_inflation(validator *self, const tpeg_unit *unit)
{
    self->inflated_bytes += unit->inflated_size;
    if (self->inflated_bytes > INFLATION_ALLOWANCE + (unit->offset + unit->size) * MAX_INFLATION)
        flag_at(self, TPEG_D_INFLATE_LIMIT, WEIGHT_NOTE, unit->offset,
                "the inflated multiplexes are past the limit of 64 MiB plus 32 times the stream");
}

static tpeg_status whether_to_go_on(const validator *self)
{
    if (self->refusal)
        return TPEG_LIMIT;
    return self->options.live && ferror(self->options.live) ? TPEG_STOPPED : TPEG_OK;
}

tpeg_status validator_take_unit(void *context, const tpeg_unit *unit)
{
    validator *self = context;
    const tpeg_node *part[TPEG_FRAME_FIELDS] = {0};
    for (const tpeg_node *child = tpeg_first(unit->frame); child; child = child->next)
        part[child->field - tpeg_frame_fields] = child;
    self->unit = unit;
    self->content = unit->content;
    self->service = NULL;
    self->in_lead = self->frames == 0;
    if (self->history.forgotten == 0)
        self->history_full_offset = unit->offset;
    if (part[TPEG_F_GAP])
        self->skipped_bytes += part[TPEG_F_GAP]->size;
    if (part[TPEG_F_FRAME_TYPE]) {
        self->frames++;
        self->whole_frames += !part[TPEG_F_MISSING];
        had_occasion(self, OCCASION_FRAME);
    }
    if (part[TPEG_F_SERVICES])
        check_directory(self, part[TPEG_F_SERVICES]);
    else if (part[TPEG_F_SID])
        check_service_frame(self, part);
    self->damaged_frames += check_diagnostics(self, unit->diagnostics);
    check_inflation(self, unit);
    self->unit = NULL;
    return whether_to_go_on(self);
}

tpeg_status validator_take_bare(void *context, const recording_bare *bare)
{
    validator *self = context;
    self->content = bare->bytes;
    self->service = services_find(&self->seen, 0, 0);
    self->component = services_find_component(&self->seen, self->service, 0);
    had_occasion(self, OCCASION_CONTENT);
    if (tpeg_type_of(bare->node)->kind == TPEG_COMPONENT_FRAME) {
        check_content(self, bare->node);
        if (self->messages == 0 && tpeg_child(bare->node, &tpeg_unknown) &&
            tpeg_type_of(bare->node)->model->aid != SNI_AID)
            flag_at(self, RULE_FRAMES, WEIGHT_UNSURE, 0,
                    "it holds no message that the model knows");
    } else {
        check_bare_text(self, bare->node);
        check_pti_values(self, bare->node);
    }
    check_diagnostics(self, bare->diagnostics);
    return whether_to_go_on(self);
}

void validator_finish(validator *self, const char *flaw)
{
    if (flaw)
        flag_at(self, RULE_FRAMES, WEIGHT_FAULT, 0, "%s", flaw);
    else if (self->frames > 0 && self->whole_frames == 0)
        flag_at(self, RULE_FRAMES, WEIGHT_UNSURE, 0, "no transport frame in it is whole");
    for (size_t i = 0; i < self->seen.count; i++) {
        const seen_service *service = self->seen.services[i];
        char sid[TPEG_SID_TEXT];
        tpeg_sid_format(service->sid, sid);
        if (self->findings.occasions[OCCASION_DIRECTORY] && !service->in_directory)
            flag_at(self, RULE_DIRECTORY_COMPLETE, WEIGHT_NOTE, service->offset,
                    "no stream directory lists service %s", sid);
        finish_sni(self, service);
    }
    finish_mmc(self);
}
