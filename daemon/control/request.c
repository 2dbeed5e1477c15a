// SPDX-License-Identifier: GPL-2.0-or-later
/* A request from start to outcome, and those that the mobile carries out. */
#include "control/request.h"

#include <string.h>
#include <strings.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

/* How often an outcome lets other work go first, where the queue never empties. */
#define MAX_TURNS 256

static void send_outcome(struct control *control, struct peer *peer, uint32_t id,
			 enum gprsim_result result, uint8_t cause, const char *text)
{
	struct nlmsghdr *message = message_start(control->buffer, GPRSIM_CMD_OUTCOME);

	message_put_outcome(message, GPRSIM_A_OUTCOME, result, cause, text);
	peer->answer(peer, id, message);
}

void request_answer(struct control *control, struct peer *peer, uint32_t id,
		    enum gprsim_result result, const char *text)
{
	send_outcome(control, peer, id, result, 0, text);
}

/*
 * Waits for what the request set off, so that a client that reads the status
 * next finds the mobile's reaction in it.
 */
static void finish_when_settled(struct work *work)
{
	struct request *request = container_of(work, struct request, finish);
	struct loop *loop = &request->control->world->env.loop;

	if (request->backlog)
		return;
	if (!llist_empty(&loop->queue) && request->turns++ < MAX_TURNS) {
		work_queue(loop, work);
		return;
	}
	send_outcome(request->control, request->peer, request->id, request->result, request->cause,
		     request->text);
	talloc_free(request);
}

void request_end(struct request *request, enum gprsim_result result, const char *text)
{
	if (request->ended)
		return;
	request->ended = true;
	request->result = result;
	request->text = talloc_strdup(request, text);
	work_queue(&request->control->world->env.loop, &request->finish);
}

void request_caught_up(struct request *request)
{
	if (request->ended)
		work_queue(&request->control->world->env.loop, &request->finish);
}

static void mobile_done(struct ms_request *ms_request, struct ms_result result)
{
	struct request *request = container_of(ms_request, struct request, ms);
	char text[128];

	request->cause = result.cause;
	request_end(request, (enum gprsim_result)result.outcome,
		    result.outcome == MS_OK ? NULL : ms_result_text(result, text, sizeof(text)));
}

static void start_attach(struct request *request, const struct query *query)
{
	ms_attach(request->modem->ms, MS_PS, &request->ms);
}

static void start_detach(struct request *request, const struct query *query)
{
	ms_detach(request->modem->ms, MS_PS, &request->ms);
}

static void read_context(struct ms_context_config *config, const struct query *query)
{
	struct ms_credentials *credentials = &config->credentials;
	bool named = query->attrs[GPRSIM_A_USER] || query->attrs[GPRSIM_A_PASSWORD];

	config->type = query_u32(query, GPRSIM_A_PDP_TYPE, MS_PDP_IPV4);
	OSMO_STRLCPY_ARRAY(config->apn, query_string(query, GPRSIM_A_APN, ""));
	credentials->auth = query_u32(query, GPRSIM_A_AUTH, named ? MS_AUTH_PAP : MS_AUTH_NONE);
	OSMO_STRLCPY_ARRAY(credentials->user, query_string(query, GPRSIM_A_USER, ""));
	OSMO_STRLCPY_ARRAY(credentials->password, query_string(query, GPRSIM_A_PASSWORD, ""));
}

/* On LTE the attach has made a connection already, to an APN that the network may have chosen. */
static bool serves(const struct ms_context *context, const struct ms_context_config *wanted)
{
	bool bearer = *context->apn;

	return (context->config.type == wanted->type ||
		(bearer && context->config.type == MS_PDP_IPV4V6)) &&
	       (!strcasecmp(context->config.apn, wanted->apn) ||
		(bearer && !strcasecmp(context->apn, wanted->apn)));
}

/* Without an APN, a context that is defined stays as it is. False if the request has ended. */
static bool define_context(struct request *request, const struct query *query)
{
	const struct ms_context *old = ms_context(request->modem->ms, request->cid);
	struct ms_context_config config = { 0 };

	if (old && !query->attrs[GPRSIM_A_APN])
		return true;
	read_context(&config, query);
	if (old && old->state != MS_PDP_INACTIVE) {
		if (serves(old, &config))
			return true;
		ms_note_failure(request->modem->ms,
				(struct ms_result){ .outcome = MS_NOT_ALLOWED });
		request_end(request, GPRSIM_RESULT_NOT_ALLOWED,
			    talloc_asprintf(request, "context %u is in use for \"%s\"; %s",
					    request->cid, *old->apn ? old->apn : old->config.apn,
					    *old->apn ? "give another --cid" : "disconnect first"));
		return false;
	}
	if (ms_define_context(request->modem->ms, request->cid, &config).outcome == MS_OK)
		return true;
	ms_note_failure(request->modem->ms, (struct ms_result){ .outcome = MS_INVALID });
	request_end(request, GPRSIM_RESULT_USAGE,
		    talloc_asprintf(request,
				    "\"%s\" is no APN; use letters, digits, hyphens and dots",
				    config.apn));
	return false;
}

static void start_connect(struct request *request, const struct query *query)
{
	request->cid = query_u32(query, GPRSIM_A_CID, 1);
	if (define_context(request, query))
		ms_activate(request->modem->ms, request->cid, &request->ms);
}

static bool deactivate(struct request *request)
{
	const struct ms_context *context = ms_context(request->modem->ms, request->cid);

	if (!context || context->state == MS_PDP_INACTIVE)
		return false;
	ms_deactivate(request->modem->ms, request->cid, &request->ms);
	return true;
}

static void deactivate_next(struct ms_request *ms_request, struct ms_result result)
{
	struct request *request = container_of(ms_request, struct request, ms);

	while (result.outcome == MS_OK && request->cid++ < MS_MAX_CID) {
		if (deactivate(request))
			return;
	}
	mobile_done(ms_request, result);
}

static void start_disconnect(struct request *request, const struct query *query)
{
	request->cid = query_u32(query, GPRSIM_A_CID, 0);
	if (!request->cid) {
		request->ms.done = deactivate_next;
		deactivate_next(&request->ms, (struct ms_result){ .outcome = MS_OK });
	} else if (!deactivate(request)) {
		request_end(request, GPRSIM_RESULT_OK, NULL);
	}
}

static void start_power(struct request *request, const struct query *query)
{
	uint32_t power = query_u32(query, GPRSIM_A_POWER, 0);

	if (power != GPRSIM_POWER_CUT) {
		ms_set_power(request->modem->ms, power, &request->ms);
		return;
	}
	ms_cut_power(request->modem->ms);
	request_end(request, GPRSIM_RESULT_OK, NULL);
}

static void start_sim(struct request *request, const struct query *query)
{
	bool wanted = mnl_attr_get_u8(query->attrs[GPRSIM_A_SIM_PRESENT]);
	struct modem *modem = request->modem;

	if (wanted && !ms_sim(modem->ms))
		ms_insert_sim(modem->ms, modem->sim);
	else if (!wanted && ms_sim(modem->ms))
		ms_remove_sim(modem->ms);
	request_end(request, GPRSIM_RESULT_OK, NULL);
}

/* The peer has joined the groups by now. The answer tells it that the daemon knows. */
static void start_subscribe(struct request *request, const struct query *query)
{
	request_end(request, GPRSIM_RESULT_OK, NULL);
}

static const struct {
	void (*start)(struct request *request, const struct query *query);
	bool needs_mobile;
} handlers[GPRSIM_CMD_MAX + 1] = {
	[GPRSIM_CMD_ATTACH] = { start_attach, true },
	[GPRSIM_CMD_DETACH] = { start_detach, true },
	[GPRSIM_CMD_CONNECT] = { start_connect, true },
	[GPRSIM_CMD_DISCONNECT] = { start_disconnect, true },
	[GPRSIM_CMD_POWER] = { start_power, true },
	[GPRSIM_CMD_SIM] = { start_sim, true },
	[GPRSIM_CMD_AT] = { terminal_start, true },
	[GPRSIM_CMD_COMMAND] = { command_start, false },
	[GPRSIM_CMD_SUBSCRIBE] = { start_subscribe, false },
};

static int request_destroy(struct request *request)
{
	ms_request_cancel(&request->ms);
	work_cancel(&request->finish);
	llist_del(&request->entry);
	request->peer->requests--;
	request->control->request_count--;
	return 0;
}

void request_begin(struct control *control, struct peer *peer, uint32_t id,
		   const struct query *query)
{
	struct request *request;
	struct error err;

	if (control->request_count == GPRSIM_MAX_REQUESTS) {
		request_answer(control, peer, id, GPRSIM_RESULT_FAILED,
			       "too many requests are waiting; try again later");
		return;
	}
	request = talloc_zero(control, struct request);
	OSMO_ASSERT(request);
	request->control = control;
	request->peer = peer;
	request->id = id;
	request->ms.done = mobile_done;
	work_init(&request->finish, finish_when_settled);
	llist_add_tail(&request->entry, &control->requests);
	peer->requests++;
	control->request_count++;
	talloc_set_destructor(request, request_destroy);

	if (handlers[query->command].needs_mobile) {
		request->modem =
			control_plugged_modem(control, query_u32(query, GPRSIM_A_INDEX, 0), &err);
		if (!request->modem) {
			request_end(request, GPRSIM_RESULT_NO_MODEM, err.text);
			return;
		}
	}
	handlers[query->command].start(request, query);
}

void requests_cancel(struct control *control, const struct peer *peer, const uint32_t *id)
{
	struct request *request, *next;

	llist_for_each_entry_safe(request, next, &control->requests, entry) {
		if (request->peer == peer && (!id || request->id == *id))
			talloc_free(request);
	}
}

void requests_unplugging(struct control *control, const struct modem *modem)
{
	struct request *request, *next;

	llist_for_each_entry_safe(request, next, &control->requests, entry) {
		if (request->modem != modem)
			continue;
		request_end(request, GPRSIM_RESULT_NO_MODEM, "the modem was unplugged");
		request->turns = MAX_TURNS;
		TALLOC_FREE(request->backlog);
		finish_when_settled(&request->finish);
	}
}
