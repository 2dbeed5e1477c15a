// SPDX-License-Identifier: GPL-2.0-or-later
/* Pages for what a daemon's netdevices receive. One that is used again need not be cleared. */
#include "gprsim.h"

#define ORDER get_order(SZ_32K)
#define SIZE (PAGE_SIZE << ORDER)

/* The next of the ring, or a new one in its place if the stack still has that. */
static bool turn_page(struct gprsim_pages *pages)
{
	unsigned int next = (pages->at + 1) % ARRAY_SIZE(pages->ring);
	struct page *page = pages->ring[next];

	if (!page || page_ref_count(page) > 1 || !dev_page_is_reusable(page)) {
		page = alloc_pages(GFP_ATOMIC | __GFP_COMP | __GFP_NOWARN | __GFP_NOMEMALLOC,
				   ORDER);
		if (!page)
			return false;
		if (pages->ring[next])
			put_page(pages->ring[next]);
		pages->ring[next] = page;
	}
	pages->at = next;
	pages->left = SIZE;
	return true;
}

bool gprsim_pages_add(struct gprsim_pages *pages, struct sk_buff *skb, unsigned int len)
{
	spin_lock(&pages->lock);
	for (int i = 0; len && i < MAX_SKB_FRAGS && (pages->left || turn_page(pages)); i++) {
		unsigned int part = min(len, pages->left);

		get_page(pages->ring[pages->at]);
		skb_add_rx_frag(skb, i, pages->ring[pages->at], SIZE - pages->left, part, part);
		pages->left -= part;
		len -= part;
	}
	spin_unlock(&pages->lock);
	return !len;
}

void gprsim_pages_destroy(struct gprsim_pages *pages)
{
	for (int i = 0; i < ARRAY_SIZE(pages->ring); i++) {
		if (pages->ring[i])
			put_page(pages->ring[i]);
	}
}
