// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The KASUMI block cipher of TS 35.202.
 *
 * FI is two like stages, each of which takes nine bits and seven through S9 and
 * S7 and mixes them. The mixing is linear, so it is built into the tables, and a
 * stage is two independent look-ups and an XOR.
 */
#include "kasumi.h"
#include "compat.h"

#define SEVEN(in, out) (((out) ^ (in)) << 9 | (in))
#define NINE(out) (((out)&0x7f) << 9 | (out))

#define S7(in, a, b, c, d, e, f, g, h)                                                   \
	[in] = SEVEN(in, a), SEVEN((in) + 1, b), SEVEN((in) + 2, c), SEVEN((in) + 3, d), \
	SEVEN((in) + 4, e), SEVEN((in) + 5, f), SEVEN((in) + 6, g), SEVEN((in) + 7, h)
#define S9(in, a, b, c, d, e, f, g, h) \
	[in] = NINE(a), NINE(b), NINE(c), NINE(d), NINE(e), NINE(f), NINE(g), NINE(h)

/* clang-format off */
/* 4.5.1; each row starts with its first input. */
static const uint32_t from_seven[128] = {
	S7(  0,  54,  50,  62,  56,  22,  34,  94,  96),
	S7(  8,  38,   6,  63,  93,   2,  18, 123,  33),
	S7( 16,  55, 113,  39, 114,  21,  67,  65,  12),
	S7( 24,  47,  73,  46,  27,  25, 111, 124,  81),
	S7( 32,  53,   9, 121,  79,  52,  60,  58,  48),
	S7( 40, 101, 127,  40, 120, 104,  70,  71,  43),
	S7( 48,  20, 122,  72,  61,  23, 109,  13, 100),
	S7( 56,  77,   1,  16,   7,  82,  10, 105,  98),
	S7( 64, 117, 116,  76,  11,  89, 106,   0, 125),
	S7( 72, 118,  99,  86,  69,  30,  57, 126,  87),
	S7( 80, 112,  51,  17,   5,  95,  14,  90,  84),
	S7( 88,  91,   8,  35, 103,  32,  97,  28,  66),
	S7( 96, 102,  31,  26,  45,  75,   4,  85,  92),
	S7(104,  37,  74,  80,  49,  68,  29, 115,  44),
	S7(112,  64, 107, 108,  24, 110,  83,  36,  78),
	S7(120,  42,  19,  15,  41,  88, 119,  59,   3),
};

/* 4.5.2 */
static const uint32_t from_nine[512] = {
	S9(  0, 167, 239, 161, 379, 391, 334,   9, 338),
	S9(  8,  38, 226,  48, 358, 452, 385,  90, 397),
	S9( 16, 183, 253, 147, 331, 415, 340,  51, 362),
	S9( 24, 306, 500, 262,  82, 216, 159, 356, 177),
	S9( 32, 175, 241, 489,  37, 206,  17,   0, 333),
	S9( 40,  44, 254, 378,  58, 143, 220,  81, 400),
	S9( 48,  95,   3, 315, 245,  54, 235, 218, 405),
	S9( 56, 472, 264, 172, 494, 371, 290, 399,  76),
	S9( 64, 165, 197, 395, 121, 257, 480, 423, 212),
	S9( 72, 240,  28, 462, 176, 406, 507, 288, 223),
	S9( 80, 501, 407, 249, 265,  89, 186, 221, 428),
	S9( 88, 164,  74, 440, 196, 458, 421, 350, 163),
	S9( 96, 232, 158, 134, 354,  13, 250, 491, 142),
	S9(104, 191,  69, 193, 425, 152, 227, 366, 135),
	S9(112, 344, 300, 276, 242, 437, 320, 113, 278),
	S9(120,  11, 243,  87, 317,  36,  93, 496,  27),
	S9(128, 487, 446, 482,  41,  68, 156, 457, 131),
	S9(136, 326, 403, 339,  20,  39, 115, 442, 124),
	S9(144, 475, 384, 508,  53, 112, 170, 479, 151),
	S9(152, 126, 169,  73, 268, 279, 321, 168, 364),
	S9(160, 363, 292,  46, 499, 393, 327, 324,  24),
	S9(168, 456, 267, 157, 460, 488, 426, 309, 229),
	S9(176, 439, 506, 208, 271, 349, 401, 434, 236),
	S9(184,  16, 209, 359,  52,  56, 120, 199, 277),
	S9(192, 465, 416, 252, 287, 246,   6,  83, 305),
	S9(200, 420, 345, 153, 502,  65,  61, 244, 282),
	S9(208, 173, 222, 418,  67, 386, 368, 261, 101),
	S9(216, 476, 291, 195, 430,  49,  79, 166, 330),
	S9(224, 280, 383, 373, 128, 382, 408, 155, 495),
	S9(232, 367, 388, 274, 107, 459, 417,  62, 454),
	S9(240, 132, 225, 203, 316, 234,  14, 301,  91),
	S9(248, 503, 286, 424, 211, 347, 307, 140, 374),
	S9(256,  35, 103, 125, 427,  19, 214, 453, 146),
	S9(264, 498, 314, 444, 230, 256, 329, 198, 285),
	S9(272,  50, 116,  78, 410,  10, 205, 510, 171),
	S9(280, 231,  45, 139, 467,  29,  86, 505,  32),
	S9(288,  72,  26, 342, 150, 313, 490, 431, 238),
	S9(296, 411, 325, 149, 473,  40, 119, 174, 355),
	S9(304, 185, 233, 389,  71, 448, 273, 372,  55),
	S9(312, 110, 178, 322,  12, 469, 392, 369, 190),
	S9(320,   1, 109, 375, 137, 181,  88,  75, 308),
	S9(328, 260, 484,  98, 272, 370, 275, 412, 111),
	S9(336, 336, 318,   4, 504, 492, 259, 304,  77),
	S9(344, 337, 435,  21, 357, 303, 332, 483,  18),
	S9(352,  47,  85,  25, 497, 474, 289, 100, 269),
	S9(360, 296, 478, 270, 106,  31, 104, 433,  84),
	S9(368, 414, 486, 394,  96,  99, 154, 511, 148),
	S9(376, 413, 361, 409, 255, 162, 215, 302, 201),
	S9(384, 266, 351, 343, 144, 441, 365, 108, 298),
	S9(392, 251,  34, 182, 509, 138, 210, 335, 133),
	S9(400, 311, 352, 328, 141, 396, 346, 123, 319),
	S9(408, 450, 281, 429, 228, 443, 481,  92, 404),
	S9(416, 485, 422, 248, 297,  23, 213, 130, 466),
	S9(424,  22, 217, 283,  70, 294, 360, 419, 127),
	S9(432, 312, 377,   7, 468, 194,   2, 117, 295),
	S9(440, 463, 258, 224, 447, 247, 187,  80, 398),
	S9(448, 284, 353, 105, 390, 299, 471, 470, 184),
	S9(456,  57, 200, 348,  63, 204, 188,  33, 451),
	S9(464,  97,  30, 310, 219,  94, 160, 129, 493),
	S9(472,  64, 179, 263, 102, 189, 207, 114, 402),
	S9(480, 438, 477, 387, 122, 192,  42, 381,   5),
	S9(488, 145, 118, 180, 449, 293, 323, 136, 380),
	S9(496,  43,  66,  60, 455, 341, 445, 202, 432),
	S9(504,   8, 237,  15, 376, 436, 464,  59, 461),
};
/* clang-format on */

static inline uint16_t rotate(uint16_t value, unsigned int bits)
{
	return value << bits | value >> (16 - bits);
}

/* 4.4 */
static inline uint32_t fi(uint32_t in, uint32_t ki)
{
	uint32_t middle = from_nine[in >> 7] ^ ki ^ from_seven[in & 0x7f];

	return from_nine[middle & 0x1ff] ^ from_seven[middle >> 9];
}

/* A 32-bit value as its halves, which keeps them in registers of their own. */
struct halves {
	uint32_t left, right;
};

/* 4.3: the first two of FO's three FIs, which do not wait for each other. */
static inline struct halves fo_begin(struct halves in, const struct kasumi_round *key)
{
	uint32_t first = fi(in.left ^ key->ko[0], key->ki[0]) ^ in.right;

	return (struct halves){ first, fi(in.right ^ key->ko[1], key->ki[1]) ^ first };
}

static inline struct halves fo_end(struct halves in, const struct kasumi_round *key)
{
	return (struct halves){ in.right, fi(in.left ^ key->ko[2], key->ki[2]) ^ in.right };
}

/* 4.2 */
static inline struct halves fl(struct halves in, const struct kasumi_round *key)
{
	in.right ^= rotate(in.left & key->kl[0], 1);
	in.left ^= rotate(in.right | key->kl[1], 1);
	return in;
}

static inline struct halves mix(struct halves a, struct halves b)
{
	return (struct halves){ a.left ^ b.left, a.right ^ b.right };
}

static inline struct halves split(uint32_t value)
{
	return (struct halves){ value >> 16, value & 0xffff };
}

static inline uint64_t join(struct halves high, struct halves low)
{
	return (uint64_t)(high.left << 16 | high.right) << 32 | low.left << 16 | low.right;
}

/* 4.1 */
uint64_t kasumi_encrypt(const struct kasumi_key *schedule, uint64_t block)
{
	struct halves high = split(block >> 32), low = split(block);

	for (int i = 0; i < KASUMI_ROUNDS; i += 2) {
		const struct kasumi_round *odd = &schedule->round[i], *even = odd + 1;

		low = mix(low, fo_end(fo_begin(fl(high, odd), odd), odd));
		high = mix(high, fl(fo_end(fo_begin(low, even), even), even));
	}
	return join(high, low);
}

/* In short steps, so that the processor sees those of several lanes at once. */
void kasumi_encrypt_lanes(const struct kasumi_key *schedule, uint64_t blocks[KASUMI_LANES])
{
	struct halves high[KASUMI_LANES], low[KASUMI_LANES], begun[KASUMI_LANES];

#pragma GCC unroll 8
	for (int n = 0; n < KASUMI_LANES; n++) {
		high[n] = split(blocks[n] >> 32);
		low[n] = split(blocks[n]);
	}
	for (int i = 0; i < KASUMI_ROUNDS; i += 2) {
		const struct kasumi_round *odd = &schedule->round[i], *even = odd + 1;

#pragma GCC unroll 8
		for (int n = 0; n < KASUMI_LANES; n++)
			begun[n] = fo_begin(fl(high[n], odd), odd);
#pragma GCC unroll 8
		for (int n = 0; n < KASUMI_LANES; n++)
			low[n] = mix(low[n], fo_end(begun[n], odd));
#pragma GCC unroll 8
		for (int n = 0; n < KASUMI_LANES; n++)
			begun[n] = fo_begin(low[n], even);
#pragma GCC unroll 8
		for (int n = 0; n < KASUMI_LANES; n++)
			high[n] = mix(high[n], fl(fo_end(begun[n], even), even));
	}
#pragma GCC unroll 8
	for (int n = 0; n < KASUMI_LANES; n++)
		blocks[n] = join(high[n], low[n]);
}

/* 4.6 */
void kasumi_expand(struct kasumi_key *schedule, const uint8_t key[KASUMI_KEY_LEN])
{
	static const uint16_t constants[8] = { 0x0123, 0x4567, 0x89ab, 0xcdef,
					       0xfedc, 0xba98, 0x7654, 0x3210 };
	uint16_t k[8], primed[8];

	for (size_t i = 0; i < ARRAY_SIZE(k); i++) {
		k[i] = get_unaligned_be16(key + 2 * i);
		primed[i] = k[i] ^ constants[i];
	}
	for (int i = 0; i < KASUMI_ROUNDS; i++) {
		schedule->round[i] = (struct kasumi_round){
			.kl = { rotate(k[i], 1), primed[(i + 2) % 8] },
			.ko = { rotate(k[(i + 1) % 8], 5), rotate(k[(i + 5) % 8], 8),
				rotate(k[(i + 6) % 8], 13) },
			.ki = { primed[(i + 4) % 8], primed[(i + 3) % 8], primed[(i + 7) % 8] },
		};
	}
	link_wipe(k, sizeof(k));
	link_wipe(primed, sizeof(primed));
}
