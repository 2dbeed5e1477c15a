// SPDX-License-Identifier: GPL-2.0-or-later
/* The queue of deferred work. */
#include "base/loop.h"

#include <osmocom/core/select.h>
#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

/* Work done between looks at the descriptors, so that busy modems cannot starve a client. */
#define WORK_PER_TURN 4096

struct post {
	struct work work;
	void *owner;
	void (*run)(void *owner, void *data);
	max_align_t data[];
};

void loop_init(struct loop *loop)
{
	INIT_LLIST_HEAD(&loop->queue);
}

static bool run_next(struct loop *loop)
{
	struct work *work = llist_first_entry_or_null(&loop->queue, struct work, entry);

	if (!work)
		return false;
	work_cancel(work);
	work->run(work);
	return true;
}

void loop_drain(struct loop *loop)
{
	while (run_next(loop))
		;
}

void loop_run_once(struct loop *loop)
{
	osmo_select_main_ctx(!llist_empty(&loop->queue));
	for (int i = 0; i < WORK_PER_TURN && run_next(loop); i++)
		;
}

void work_init(struct work *work, void (*run)(struct work *work))
{
	INIT_LLIST_HEAD(&work->entry);
	work->run = run;
}

void work_queue(struct loop *loop, struct work *work)
{
	if (llist_empty(&work->entry))
		llist_add_tail(&work->entry, &loop->queue);
}

void work_cancel(struct work *work)
{
	llist_del_init(&work->entry);
}

static int post_cancel(struct post *post)
{
	work_cancel(&post->work);
	return 0;
}

static void post_run(struct work *work)
{
	struct post *post = container_of(work, struct post, work);

	/* The call may free its owner. */
	talloc_steal(NULL, post);
	post->run(post->owner, post->data);
	talloc_free(post);
}

void *loop_post(struct loop *loop, void *owner, void (*run)(void *owner, void *data), size_t size)
{
	struct post *post = talloc_zero_size(owner, sizeof(*post) + size);

	OSMO_ASSERT(post);
	post->owner = owner;
	post->run = run;
	work_init(&post->work, post_run);
	work_queue(loop, &post->work);
	talloc_set_destructor(post, post_cancel);
	return post->data;
}
