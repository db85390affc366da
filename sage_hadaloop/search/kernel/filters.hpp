// The inner loop of the scan, for each instruction set. It writes the indices that survive.
#pragma once
#include "isa.hpp"
#ifdef HADALOOP_X86
#include <immintrin.h>
#endif

namespace hadaloop {

constexpr int BLOCK_BITS = 10;
constexpr int BLOCK = 1 << BLOCK_BITS;  // candidates per call, and the stride of every table
constexpr int ROW_GROUP = 4;            // rows tested between two branches
constexpr int MAX_DEPTH = 2 * ROW_GROUP;

// Candidate i has the rows table[r * BLOCK + i] ^ prefix[r] for r < depth.
template <class Lane>
struct RowBlock {
    const Lane* table;
    const Lane* prefix;
    int count, depth, half;
};

inline int append_lanes(unsigned mask, int start, int count, int* out, int found) {
    for (; mask; mask &= mask - 1) {
        const int index = start + __builtin_ctz(mask);
        if (index < count) out[found++] = index;
    }
    return found;
}

template <class Lane>
int weight(Lane x) {
    return sizeof(Lane) > sizeof(Word) ? popcount(Wide(x)) : portable_popcount(x);
}

template <class Lane>
int balanced_portable(const RowBlock<Lane> b, int* out) {
    int found = 0;
    for (int i = 0; i < b.count; ++i) {
        unsigned alive = 1;
        for (int group = 0; alive && group < b.depth; group += ROW_GROUP)
            for (int r = group; r < group + ROW_GROUP; ++r)
                alive &= weight(b.table[r * BLOCK + i] ^ b.prefix[r]) == b.half;
        if (alive) out[found++] = i;
    }
    return found;
}

#ifdef HADALOOP_X86
template <class Lane>
HADALOOP_AVX2 inline __m256i row_balances_avx2(const Lane* rows, Lane prefix, int half) {
    const __m256i nibble = _mm256_set1_epi8(15);
    const __m256i weights = _mm256_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,
                                             0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
    const __m256i x = _mm256_xor_si256(
        _mm256_loadu_si256(reinterpret_cast<const __m256i*>(rows)),
        sizeof(Lane) == 4 ? _mm256_set1_epi32(prefix) : _mm256_set1_epi64x(prefix));
    const __m256i bytes = _mm256_add_epi8(
        _mm256_shuffle_epi8(weights, _mm256_and_si256(x, nibble)),
        _mm256_shuffle_epi8(weights, _mm256_and_si256(_mm256_srli_epi16(x, 4), nibble)));
    if (sizeof(Lane) == 8)
        return _mm256_cmpeq_epi64(_mm256_sad_epu8(bytes, _mm256_setzero_si256()),
                                  _mm256_set1_epi64x(half));
    const __m256i pairs = _mm256_maddubs_epi16(bytes, _mm256_set1_epi8(1));
    return _mm256_cmpeq_epi32(_mm256_madd_epi16(pairs, _mm256_set1_epi16(1)),
                              _mm256_set1_epi32(half));
}

template <class Lane>
HADALOOP_AVX2 int balanced_avx2(const RowBlock<Lane> b, int* out) {
    int found = 0;
    for (int i = 0; i < b.count; i += 32 / sizeof(Lane)) {
        __m256i alive = _mm256_set1_epi8(-1);
        unsigned mask = 1;
        for (int group = 0; mask && group < b.depth; group += ROW_GROUP) {
            for (int r = group; r < group + ROW_GROUP; ++r)
                alive = _mm256_and_si256(
                    alive, row_balances_avx2(b.table + r * BLOCK + i, b.prefix[r], b.half));
            mask = sizeof(Lane) == 4 ? _mm256_movemask_ps(_mm256_castsi256_ps(alive))
                                     : _mm256_movemask_pd(_mm256_castsi256_pd(alive));
        }
        found = append_lanes(mask, i, b.count, out, found);
    }
    return found;
}

// Zero in the lanes that pass ROW_GROUP rows.
template <class Lane>
HADALOOP_AVX512 inline __m512i imbalance_avx512(const Lane* rows, const __m512i* prefix,
                                                __m512i half) {
    __m512i imbalance = _mm512_setzero_si512();
    for (int r = 0; r < ROW_GROUP; ++r) {
        const __m512i x = _mm512_xor_si512(_mm512_loadu_si512(rows + r * BLOCK), prefix[r]);
        const __m512i weight = sizeof(Lane) == 4 ? _mm512_popcnt_epi32(x) : _mm512_popcnt_epi64(x);
        imbalance = _mm512_or_si512(imbalance, _mm512_xor_si512(weight, half));
    }
    return imbalance;
}

template <class Lane>
HADALOOP_AVX512 int balanced_avx512(const RowBlock<Lane> b, int* out) {
    constexpr bool narrow = sizeof(Lane) == 4;
    const __m512i half = narrow ? _mm512_set1_epi32(b.half) : _mm512_set1_epi64(b.half);
    __m512i prefix[MAX_DEPTH];
    for (int r = 0; r < MAX_DEPTH; ++r)
        prefix[r] = narrow ? _mm512_set1_epi32(b.prefix[r]) : _mm512_set1_epi64(b.prefix[r]);
    int found = 0;
    for (int i = 0; i < b.count; i += 64 / sizeof(Lane)) {
        __m512i x = imbalance_avx512(b.table + i, prefix, half);
        // With sixteen lanes a branch here would be mispredicted too often to pay.
        if (!narrow && !_mm512_testn_epi64_mask(x, x)) continue;
        if (b.depth > ROW_GROUP)
            x = _mm512_or_si512(
                x, imbalance_avx512(b.table + ROW_GROUP * BLOCK + i, prefix + ROW_GROUP, half));
        const unsigned mask =
            narrow ? _mm512_testn_epi32_mask(x, x) : _mm512_testn_epi64_mask(x, x);
        found = append_lanes(mask, i, b.count, out, found);
    }
    return found;
}
#endif

#ifdef HADALOOP_NEON
// The weights of sixteen rows, one to a byte. Each pairwise sum halves the bytes of a row.
template <class Lane, int VECTORS = sizeof(Lane)>
inline uint8x16_t weights_neon(const Lane* rows, uint8x16_t prefix) {
    if constexpr (VECTORS == 1) {
        return vcntq_u8(veorq_u8(vld1q_u8(reinterpret_cast<const std::uint8_t*>(rows)), prefix));
    } else {
        return vpaddq_u8(weights_neon<Lane, VECTORS / 2>(rows, prefix),
                         weights_neon<Lane, VECTORS / 2>(rows + VECTORS * 8 / sizeof(Lane), prefix));
    }
}

template <class Lane>
int balanced_neon(const RowBlock<Lane> b, int* out) {
    uint8x16_t prefix[MAX_DEPTH];
    for (int r = 0; r < MAX_DEPTH; ++r) {
        Lane copies[16 / sizeof(Lane)];
        for (Lane& copy : copies) copy = b.prefix[r];
        prefix[r] = vld1q_u8(reinterpret_cast<const std::uint8_t*>(copies));
    }
    int found = 0;
    for (int i = 0; i < b.count; i += 16) {
        uint8x16_t alive = vdupq_n_u8(0xff);
        Word nibbles = 1;
        for (int r = 0; nibbles && r < b.depth; ++r) {
            alive &= vceqq_u8(weights_neon(b.table + r * BLOCK + i, prefix[r]), vdupq_n_u8(b.half));
            nibbles = vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(alive), 4)), 0);
        }
        for (nibbles &= 0x1111111111111111ULL; nibbles; nibbles &= nibbles - 1)
            if (const int index = i + __builtin_ctzll(nibbles) / 4; index < b.count) out[found++] = index;
    }
    return found;
}
#endif

// Keeps the candidates whose first `depth` rows all have `half` bits set.
template <class Lane>
int balanced([[maybe_unused]] int isa, const RowBlock<Lane>& block, int* out) {
#ifdef HADALOOP_X86
    if constexpr (sizeof(Lane) <= sizeof(Word)) {
        if (isa == AVX512) return balanced_avx512(block, out);
        if (isa == AVX2) return balanced_avx2(block, out);
    }
#elif defined(HADALOOP_NEON)
    if (isa == NEON) return balanced_neon(block, out);
#endif
    return balanced_portable(block, out);
}

}  // namespace hadaloop
