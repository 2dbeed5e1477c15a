// SPDX-License-Identifier: GPL-2.0-or-later
/* The modem's word-at-a-time HDLC against the tests' bit-at-a-time one. */
#include "kselftest_harness.h"

#include "link/hdlc.h"
#include "unit/ppp_host.h"

struct catch
{
	unsigned int frames;
	size_t len;
	uint8_t frame[HDLC_MAX_FRAME];
};

static void keep(void *priv, const uint8_t *frame, size_t len)
{
	struct catch *catch = priv;

	catch->frames++;
	catch->len = len;
	memcpy(catch->frame, frame, len);
}

FIXTURE(hdlc)
{
	struct hdlc hdlc;
	struct catch catch;
	uint64_t random;
	uint8_t frame[HDLC_MAX_FRAME + 1];
	uint8_t wire[HDLC_ENCODED_MAX(HDLC_MAX_FRAME + 1)];
};

FIXTURE_SETUP(hdlc)
{
	hdlc_init(&self->hdlc);
	self->random = 1;
}

FIXTURE_TEARDOWN(hdlc)
{
}

/* The check value of CRC-16/X-25 is 0x906e. */
TEST_F(hdlc, the_published_check_value)
{
	size_t len = hdlc_encode(&self->hdlc, 0, (const uint8_t *)"1234", 4,
				 (const uint8_t *)"56789", 5, self->wire);

	ASSERT_EQ(13, len);
	EXPECT_EQ(0, memcmp(self->wire, "~123456789\x6e\x90~", len));
}

TEST_F(hdlc, any_frame_with_any_map_in_any_pieces)
{
	static const uint8_t awkward[] = { 0x7e, 0x7d, 0x7c, 0x7f, 0x5e, 0x5d, 0x00, 0x1f, 0x20 };
	uint8_t reference[sizeof(self->wire)];

	for (unsigned int round = 1; round <= 3000; round++) {
		uint32_t accm = round % 3 ? -(round & 1) : random_next(&self->random);
		size_t len = 1 + random_below(&self->random, round % 4 ? 40 : HDLC_MAX_FRAME);
		size_t head = random_below(&self->random, len), wire_len, piece;
		uint32_t rarity = 1 + random_below(&self->random, 20);

		for (size_t i = 0; i < len; i++)
			self->frame[i] =
				random_below(&self->random, rarity) ?
					random_next(&self->random) :
					awkward[random_below(&self->random, sizeof(awkward))];
		wire_len = hdlc_encode(&self->hdlc, accm, self->frame, head, self->frame + head,
				       len - head, self->wire);
		ASSERT_EQ(host_encode(self->frame, len, accm, reference), wire_len);
		ASSERT_EQ(0, memcmp(reference, self->wire, wire_len));

		self->hdlc.terms.receive_accm = accm;
		for (size_t at = 0; at < wire_len; at += piece) {
			piece = 1 + random_below(&self->random, wire_len - at);
			hdlc_decode(&self->hdlc, self->wire + at, piece, keep, &self->catch);
		}
		ASSERT_EQ(round, self->catch.frames);
		ASSERT_EQ(len, self->catch.len);
		ASSERT_EQ(0, memcmp(self->frame, self->catch.frame, len));
	}
}

TEST_F(hdlc, a_frame_with_any_bit_wrong_is_dropped)
{
	size_t len = host_encode((const uint8_t *)"a frame of some length", 22, 0, self->wire);

	for (size_t bit = 8; bit < 8 * (len - 1); bit++) {
		self->wire[bit / 8] ^= 1 << bit % 8;
		hdlc_decode(&self->hdlc, self->wire, len, keep, &self->catch);
		self->wire[bit / 8] ^= 1 << bit % 8;
	}
	EXPECT_EQ(0, self->catch.frames);
	self->hdlc.terms.receive_accm = 0;
	hdlc_decode(&self->hdlc, self->wire, len, keep, &self->catch);
	EXPECT_EQ(1, self->catch.frames);
}

TEST_F(hdlc, flow_control_is_skipped_and_an_aborted_frame_dropped)
{
	static const char wire[] = "~123456789\x6e\x90}~12\0213456789\023\x6e\x90~~~";

	hdlc_decode(&self->hdlc, (const uint8_t *)wire, strlen(wire), keep, &self->catch);
	EXPECT_EQ(1, self->catch.frames);
	EXPECT_EQ(9, self->catch.len);
}

TEST_F(hdlc, a_frame_that_is_too_long_is_dropped)
{
	for (size_t len = HDLC_MAX_FRAME + 1; len >= HDLC_MAX_FRAME; len--)
		hdlc_decode(&self->hdlc, self->wire,
			    host_encode(self->frame, len, HDLC_DEFAULT_ACCM, self->wire), keep,
			    &self->catch);
	EXPECT_EQ(1, self->catch.frames);
	EXPECT_EQ(HDLC_MAX_FRAME, self->catch.len);
}

TEST_F(hdlc, the_first_flag_is_found)
{
	for (size_t len = 0; len < 40; len++) {
		memset(self->wire, HDLC_FLAG ^ 1, len);
		self->wire[len + 1] = HDLC_FLAG;
		for (size_t at = len + 1; at--;) {
			self->wire[at] = at < len ? HDLC_FLAG : 0;
			ASSERT_EQ(at, hdlc_find_flag(self->wire, len));
		}
	}
}

TEST_HARNESS_MAIN
