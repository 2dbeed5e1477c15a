// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * GEA1 and GEA2, which Beierle et al. made public (IACR ePrint 2021/819). Both
 * are broken, and are here only to stand in for old equipment.
 *
 * A non-linear register mixes the key and the input. Its contents fill three or
 * four linear registers, and the keystream is the sum of a filter over each.
 * Cell 0 of a register is its lowest bit, and everything shifts towards it.
 */
#include "gea12.h"
#include "compat.h"

#define FILTER_CELLS 7
#define MAX_LINEAR 4
#define MAX_CELLS 33 /* of a linear register */
#define WORD_BITS 64
#define SEED_BITS 97 /* INPUT, direction and key */

struct linear {
	uint64_t taps;
	uint8_t cells[FILTER_CELLS];
};

enum { A, B, C, D };

static const struct linear linears[MAX_LINEAR] = {
	[A] = { 0x5dd89b8d, { 22, 0, 13, 21, 25, 2, 7 } },
	[B] = { 0xf1c0f045, { 12, 27, 0, 1, 29, 21, 5 } },
	[C] = { 0x150e6fa24, { 10, 30, 32, 3, 19, 0, 4 } },
	[D] = { 0x1a59abf9, { 12, 23, 3, 0, 10, 27, 17 } },
};

static const struct variant {
	uint8_t length; /* of the non-linear register */
	uint8_t cells[FILTER_CELLS];
	uint8_t linear_count;
	uint8_t offsets[MAX_LINEAR]; /* where each linear register starts to read it */
} variants[] = {
	{ 64, { 3, 12, 22, 38, 42, 55, 63 }, 3, { [A] = 0, [B] = 16, [C] = 32 } },
	{ 97, { 4, 18, 33, 57, 63, 83, 96 }, 4, { [A] = 16, [B] = 33, [C] = 51, [D] = 0 } },
};

static unsigned int cell(const uint64_t *words, unsigned int index)
{
	return words[index / 64] >> index % 64 & 1;
}

static const uint64_t truth_table[] = { 0x09e2de35f5b4dd9c, 0xfc1d2b0681aca948 };

static unsigned int filter(const uint64_t *words, const uint8_t *cells)
{
	unsigned int row = 0;

	for (int i = 0; i < FILTER_CELLS; i++)
		row |= cell(words, cells[i]) << i;
	return cell(truth_table, row);
}

static void mix_seed(const struct variant *variant, const uint64_t *seed, uint64_t *mixed)
{
	unsigned int top = variant->length - 1;

	for (int t = 0; t < SEED_BITS + 2 * variant->length; t++) {
		uint64_t bit = cell(mixed, 0) ^ filter(mixed, variant->cells);

		if (t < SEED_BITS)
			bit ^= cell(seed, t);
		mixed[0] = mixed[0] >> 1 | mixed[1] << 63;
		mixed[1] >>= 1;
		mixed[top / 64] |= bit << top % 64;
	}
}

static uint64_t clock_linear(const struct linear *linear, uint64_t state, unsigned int in)
{
	return state >> 1 ^ (linear->taps & -((state ^ in) & 1));
}

/* The filter at 64 moments, as a tree of choices over the functions of its first two inputs. */
static uint64_t filter_word(const uint64_t in[FILTER_CELLS])
{
	const uint64_t rows[] = { ~in[0] & ~in[1], in[0] & ~in[1], ~in[0] & in[1], in[0] & in[1] };
	uint64_t functions[16], tree[16];

	functions[0] = 0;
#pragma GCC unroll 64
	for (int row = 0; row < 4; row++)
		for (int i = 0; i < 1 << row; i++)
			functions[i | 1 << row] = functions[i] | rows[row];
#pragma GCC unroll 64
	for (int i = 0; i < 16; i++) {
		uint8_t eight = truth_table[i / 8] >> i % 8 * 8;

		tree[i] = (functions[eight & 0xf] & ~in[2]) | (functions[eight >> 4] & in[2]);
	}
#pragma GCC unroll 64
	for (size_t input = 3; input < FILTER_CELLS; input++)
		for (size_t i = 0; i < 64U >> input; i++)
			tree[i] = tree[2 * i] ^ ((tree[2 * i] ^ tree[2 * i + 1]) & in[input]);
	return tree[0];
}

/*
 * The register's share of the next 64 bits. Bit T of each word is that of T clocks from now.
 * @impulse is what cell 0 does from a state of 1.
 */
static __always_inline uint64_t run_linear(const struct linear *linear, uint64_t impulse,
					   uint64_t *state)
{
	uint64_t first = *state, next = 0, out = 0, cells[MAX_CELLS + 1], in[FILTER_CELLS];

#pragma GCC unroll 64
	for (int i = 0; i < MAX_CELLS; i++)
		out ^= impulse << i & -(first >> i & 1);
	/* A cell holds what the one above did a clock before, and the feedback if it has a tap. */
	cells[MAX_CELLS] = 0;
#pragma GCC unroll 64
	for (int i = MAX_CELLS - 1; i >= 0; i--) {
		uint64_t coming = cells[i + 1] ^ (out & -(linear->taps >> i & 1));

		cells[i] = coming << 1 | (first >> i & 1);
		next = next << 1 | coming >> (WORD_BITS - 1);
	}
	*state = next;
#pragma GCC unroll 64
	for (int i = 0; i < FILTER_CELLS; i++)
		in[i] = cells[linear->cells[i]];
	return filter_word(in);
}

static __always_inline void apply_linear(const struct linear *linear, uint64_t state, uint8_t *data,
					 size_t len)
{
	uint64_t impulse = 0, now = 1;

	for (int t = 0; t < WORD_BITS; t++, now = clock_linear(linear, now, 0))
		impulse |= (now & 1) << t;
	for (size_t at = 0; at < len; at += sizeof(uint64_t)) {
		uint64_t stream = run_linear(linear, impulse, &state);

		if (len - at >= sizeof(stream))
			put_unaligned_le64(get_unaligned_le64(data + at) ^ stream, data + at);
		else
			for (size_t i = at; i < len; i++, stream >>= 8)
				data[i] ^= stream;
	}
}

static uint64_t fill_linear(const struct variant *variant, int which, const uint64_t *mixed)
{
	uint64_t state = 0;

	for (int t = 0; t < variant->length; t++)
		state = clock_linear(&linears[which], state,
				     cell(mixed, (t + variant->offsets[which]) % variant->length));
	return state ?: 1;
}

void gea12_apply(const struct gea *gea, uint32_t input, enum gea_direction direction, uint8_t *data,
		 size_t len)
{
	const struct variant *variant = &variants[gea->algorithm - 1];
	uint64_t seed[] = { input | (uint64_t)direction << 32 | gea->kc << 33, gea->kc >> 31 };
	uint64_t mixed[2] = {};

	mix_seed(variant, seed, mixed);
#pragma GCC unroll 64
	for (int i = 0; i < MAX_LINEAR; i++) {
		if (i < variant->linear_count)
			apply_linear(&linears[i], fill_linear(variant, i, mixed), data, len);
	}
	link_wipe(seed, sizeof(seed));
}
