// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The frame check sequence of TS 44.064 5.5.
 *
 * Its generator is that of a BCH code of length 255, so it divides x^255 + 1:
 * a bit adds to the remainder exactly what it would add 255 bits later. All of
 * a frame but its last 32 octets can therefore be folded forward, a word at a
 * time, with two shifts and no table. That beats a sliced CRC, and needs no
 * SIMD.
 */
#include "fcs.h"
#include "compat.h"

#define GENERATOR 0xad85dd /* reflected */
#define ALL_ONES 0xffffff
#define WORD sizeof(uint64_t)
#define FOLD_WORDS 4 /* 255 bits, and one */

#define SHIFT(crc) ((crc) >> 1 ^ ((crc)&1 ? GENERATOR : 0))

/* The remainder that each bit of an octet leaves. */
enum {
	BIT7 = GENERATOR,
	BIT6 = SHIFT(BIT7),
	BIT5 = SHIFT(BIT6),
	BIT4 = SHIFT(BIT5),
	BIT3 = SHIFT(BIT4),
	BIT2 = SHIFT(BIT3),
	BIT1 = SHIFT(BIT2),
	BIT0 = SHIFT(BIT1),
};

/* The remainders of the 16 values of four bits. */
/* clang-format off */
#define NIBBLES(a, b, c, d) {							\
	0,	   (a),		    (b),	     (b) ^ (a),			\
	(c),	   (c) ^ (a),	    (c) ^ (b),	     (c) ^ (b) ^ (a),		\
	(d),	   (d) ^ (a),	    (d) ^ (b),	     (d) ^ (b) ^ (a),		\
	(d) ^ (c), (d) ^ (c) ^ (a), (d) ^ (c) ^ (b), (d) ^ (c) ^ (b) ^ (a) }
/* clang-format on */

static const uint32_t low[16] = NIBBLES(BIT0, BIT1, BIT2, BIT3);
static const uint32_t high[16] = NIBBLES(BIT4, BIT5, BIT6, BIT7);

static inline uint32_t add_octet(uint32_t crc, uint8_t octet)
{
	octet ^= crc;
	return crc >> 8 ^ low[octet & 0xf] ^ high[octet >> 4];
}

static uint32_t add_octets(uint32_t crc, const uint8_t *data, size_t len)
{
	while (len--)
		crc = add_octet(crc, *data++);
	return crc;
}

static uint32_t add_word(uint32_t crc, uint64_t word)
{
	for (size_t i = 0; i < WORD; i++, word >>= 8)
		crc = add_octet(crc, word);
	return crc;
}

/* Folds the next word onto the two that lie 255 bits on, the second of which it then stands for. */
static inline void fold(const uint8_t *data, uint64_t *word, uint64_t *three_on)
{
	*word ^= get_unaligned_le64(data);
	*three_on ^= *word << 63;
	*word >>= 1;
}

uint32_t fcs_compute(const uint8_t *data, size_t len)
{
	/* What has been folded onto each of the next four words; the preset is just more data. */
	uint64_t first = ALL_ONES, second = 0, third = 0, fourth = 0;
	uint32_t crc;

	if (len < FOLD_WORDS * WORD)
		return add_octets(ALL_ONES, data, len) ^ ALL_ONES;

	for (; len >= 2 * FOLD_WORDS * WORD; data += FOLD_WORDS * WORD, len -= FOLD_WORDS * WORD) {
		fold(data, &first, &fourth);
		fold(data + WORD, &second, &first);
		fold(data + 2 * WORD, &third, &second);
		fold(data + 3 * WORD, &fourth, &third);
	}
	for (; len >= (FOLD_WORDS + 1) * WORD; data += WORD, len -= WORD) {
		uint64_t word = first;

		fold(data, &word, &fourth);
		first = second;
		second = third;
		third = fourth;
		fourth = word;
	}
	crc = add_word(0, get_unaligned_le64(data) ^ first);
	crc = add_word(crc, get_unaligned_le64(data + WORD) ^ second);
	crc = add_word(crc, get_unaligned_le64(data + 2 * WORD) ^ third);
	crc = add_word(crc, get_unaligned_le64(data + 3 * WORD) ^ fourth);
	return add_octets(crc, data + FOLD_WORDS * WORD, len - FOLD_WORDS * WORD) ^ ALL_ONES;
}
