// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The frame check sequence of TS 44.064 5.5.
 *
 * Its generator is that of a BCH code of length 255, so it divides x^255 + 1:
 * a bit adds to the remainder exactly what it would add 255 bits later. All of
 * a frame but its last 32 octets can therefore be folded forward, a word at a
 * time, with two shifts. An octet likewise adds what it would 255 octets later,
 * so most of a long frame folds with no shift at all. That beats a sliced CRC,
 * which is left only the last octets, and needs no SIMD.
 */
#include "fcs.h"
#include "compat.h"

#define GENERATOR 0xad85dd /* reflected */
#define ALL_ONES 0xffffff
#define WORD sizeof(uint64_t)
#define BLOCK (4 * WORD) /* 255 bits, and one */
#define ROW 255 /* octets */
#define ROWS 5 /* as many as a full packet has, with a block to spare */

#define SHIFT(crc) ((crc) >> 1 ^ ((crc)&1 ? GENERATOR : 0))

/* clang-format off */
/* The remainder that each bit of an octet leaves, when @n more octets follow. */
#define BITS(n, last) {									\
	BIT7_##n = (last),	    BIT6_##n = SHIFT(BIT7_##n), BIT5_##n = SHIFT(BIT6_##n),	\
	BIT4_##n = SHIFT(BIT5_##n), BIT3_##n = SHIFT(BIT4_##n), BIT2_##n = SHIFT(BIT3_##n),	\
	BIT1_##n = SHIFT(BIT2_##n), BIT0_##n = SHIFT(BIT1_##n) }

enum BITS(0, GENERATOR);
enum BITS(1, SHIFT(BIT0_0));
enum BITS(2, SHIFT(BIT0_1));
enum BITS(3, SHIFT(BIT0_2));

#define SHARE(n, octet, bit) (((octet) >> (bit) & 1) * BIT##bit##_##n)
#define ONE(n, o) (SHARE(n, o, 0) ^ SHARE(n, o, 1) ^ SHARE(n, o, 2) ^ SHARE(n, o, 3) ^	\
		   SHARE(n, o, 4) ^ SHARE(n, o, 5) ^ SHARE(n, o, 6) ^ SHARE(n, o, 7))
#define SIXTEEN(n, o)									\
	[o] = ONE(n, o), ONE(n, (o) + 1), ONE(n, (o) + 2), ONE(n, (o) + 3),		\
	ONE(n, (o) + 4), ONE(n, (o) + 5), ONE(n, (o) + 6), ONE(n, (o) + 7),			\
	ONE(n, (o) + 8), ONE(n, (o) + 9), ONE(n, (o) + 10), ONE(n, (o) + 11),			\
	ONE(n, (o) + 12), ONE(n, (o) + 13), ONE(n, (o) + 14), ONE(n, (o) + 15)
#define OCTETS(n) {								\
	SIXTEEN(n, 0x00), SIXTEEN(n, 0x10), SIXTEEN(n, 0x20), SIXTEEN(n, 0x30),	\
	SIXTEEN(n, 0x40), SIXTEEN(n, 0x50), SIXTEEN(n, 0x60), SIXTEEN(n, 0x70),	\
	SIXTEEN(n, 0x80), SIXTEEN(n, 0x90), SIXTEEN(n, 0xa0), SIXTEEN(n, 0xb0),	\
	SIXTEEN(n, 0xc0), SIXTEEN(n, 0xd0), SIXTEEN(n, 0xe0), SIXTEEN(n, 0xf0) }
/* clang-format on */

static const uint32_t table[4][256] = { OCTETS(0), OCTETS(1), OCTETS(2), OCTETS(3) };

static inline uint32_t add_octets(uint32_t crc, const uint8_t *data, size_t len)
{
	while (len--)
		crc = crc >> 8 ^ table[0][(crc ^ *data++) & 0xff];
	return crc;
}

static inline uint32_t add_half(uint32_t crc, uint32_t half)
{
	crc ^= half;
	return table[3][crc & 0xff] ^ table[2][crc >> 8 & 0xff] ^ table[1][crc >> 16 & 0xff] ^
	       table[0][crc >> 24];
}

static inline uint32_t add_word(uint32_t crc, uint64_t word)
{
	return add_half(add_half(crc, word), word >> 32);
}

static inline uint64_t plain(const uint8_t *data)
{
	return get_unaligned_le64(data);
}

/* The word at @data, with those that lie whole rows before it. */
static inline uint64_t column(const uint8_t *data)
{
	return plain(data) ^ plain(data - ROW) ^ plain(data - 2 * ROW) ^ plain(data - 3 * ROW) ^
	       plain(data - 4 * ROW);
}

static inline uint64_t longer_column(const uint8_t *data)
{
	return column(data) ^ plain(data - 5 * ROW);
}

/* What has been folded onto each of the next four words. */
struct ahead {
	uint64_t first, second, third, fourth;
};

/* Folds a block onto the next, which lies one bit further than 255. */
static inline void fold_block(struct ahead *on, const uint8_t *data,
			      uint64_t (*word)(const uint8_t *data))
{
	uint64_t first = on->first ^ word(data), second = on->second ^ word(data + WORD);
	uint64_t third = on->third ^ word(data + 2 * WORD);
	uint64_t fourth = on->fourth ^ word(data + 3 * WORD) ^ first << 63;

	*on = (struct ahead){ first >> 1 | second << 63, second >> 1 | third << 63,
			      third >> 1 | fourth << 63, fourth >> 1 };
}

static inline void fold_word(struct ahead *on, const uint8_t *data)
{
	uint64_t word = on->first ^ plain(data);

	*on = (struct ahead){ on->second, on->third, on->fourth ^ word << 63, word >> 1 };
}

/*
 * Folds ROWS rows, and what blocks there are of one more before @last, as just one row's worth
 * of blocks. Returns where those end.
 */
static inline const uint8_t *fold_rows(struct ahead *on, const uint8_t *data, const uint8_t *last)
{
	const uint8_t *seam = data + ROWS * ROW + 1;
	size_t blocks = (size_t)(last - seam) / BLOCK;
	const uint8_t *end = seam + (blocks < ROW / BLOCK ? blocks : ROW / BLOCK) * BLOCK;
	/* The first octet is in none of the blocks. It stands for the preset at the seam. */
	uint32_t preset = add_octets(ALL_ONES, data, 1);

	/* The blocks have one octet more than a row, and so their first column twice. */
	data = end - (ROW + 1);
	on->first = column(data) & 0xff;
	for (; data != seam; data += BLOCK)
		fold_block(on, data, column);
	on->first ^= preset;
	for (; data != end; data += BLOCK)
		fold_block(on, data, longer_column);
	return end;
}

uint32_t fcs_compute(const uint8_t *data, size_t len)
{
	struct ahead on = { .first = ALL_ONES }; /* the preset is just more data */
	const uint8_t *last;
	uint32_t crc;

	if (len < BLOCK)
		return add_octets(ALL_ONES, data, len) ^ ALL_ONES;

	last = data + len - BLOCK;
	if (len > ROWS * ROW + BLOCK)
		data = fold_rows(&on, data, last);
	for (const uint8_t *end = last - (size_t)(last - data) % BLOCK; data != end; data += BLOCK)
		fold_block(&on, data, plain);
	for (; last - data >= (ptrdiff_t)WORD; data += WORD)
		fold_word(&on, data);
	crc = add_word(0, plain(data) ^ on.first);
	crc = add_word(crc, plain(data + WORD) ^ on.second);
	crc = add_word(crc, plain(data + 2 * WORD) ^ on.third);
	crc = add_word(crc, plain(data + 3 * WORD) ^ on.fourth);
	return add_octets(crc, data + BLOCK, last - data) ^ ALL_ONES;
}
