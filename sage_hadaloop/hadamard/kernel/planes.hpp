// Tests the lines of large arrays of signs for orthogonality, 64 entries to a word.
//
// A plane is stored limb by limb, so that the same limb of all its lines is contiguous. Then one line
// meets many others in each vector instruction.
#pragma once
#include "isa.hpp"
#include "poll.hpp"

namespace hadaloop {

struct Shape {
    std::size_t outer = 0, middle = 0, inner = 0;
    int isa = 0;
    double seconds = 0;
    int (*should_stop)() = nullptr;
};

constexpr std::size_t PACKED_AT_ONCE = 1024, LIMBS_AT_ONCE = 32;  // both stay in the cache

// Sets a bit of the zeroed `words` for each minus sign. The middle axis becomes 64 times shorter.
inline void pack_signs(const std::int8_t* signs, const Shape& shape, Word* words) {
    Poll poll(shape.should_stop, shape.seconds);
    const std::size_t limbs = (shape.middle + 63) / 64, inner = shape.inner;
    dispatch(shape.isa, [&] {
        for (std::size_t a = 0; a < shape.outer; ++a) {
            for (std::size_t start = 0; start < inner; start += PACKED_AT_ONCE) {
                const std::size_t count = std::min(PACKED_AT_ONCE, inner - start);
                for (std::size_t b = 0; b < shape.middle; ++b) {
                    const std::int8_t* __restrict from = signs + (a * shape.middle + b) * inner + start;
                    Word* __restrict to = words + (a * limbs + b / 64) * inner + start;
                    const Word bit = Word{1} << b % 64;
                    for (std::size_t c = 0; c < count; ++c) to[c] |= Word(from[c] >> 1) & bit;
                }
                poll.tick(count * shape.middle);
            }
        }
    });
}

// Adds to distances[j], for each j after i, the differences of lines i and j in COUNT limbs.
template <int COUNT>
void add_distances(const Word* __restrict limbs, std::size_t n, std::size_t i, Word* __restrict distances) {
    std::array<Word, COUNT> own{};
    for (int w = 0; w < COUNT; ++w) own[w] = limbs[w * n + i];
    // An aligned start costs a few sums that nobody reads.
    for (std::size_t j = (i + 1) / 8 * 8; j < n; ++j) {
        Word sum = 0;
        for (int w = 0; w < COUNT; ++w) sum += __builtin_popcountll(own[w] ^ limbs[w * n + j]);
        distances[j] += sum;
    }
}

// Whether in each of the outer planes, of middle limbs and inner lines, any two lines differ in
// `half` places.
inline bool are_orthogonal(const Word* words, const Shape& shape, Word half) {
    Poll poll(shape.should_stop, shape.seconds);
    const std::size_t limbs = shape.middle, n = shape.inner;
    const std::size_t stride = limbs > LIMBS_AT_ONCE ? n : 0;  // else one row of sums serves all
    std::vector<Word> sums(n + stride * n);
    return dispatch(shape.isa, [&] {
        for (std::size_t plane = 0; plane < shape.outer; ++plane) {
            const Word* lines = words + plane * limbs * n;
            for (std::size_t start = 0; start < limbs; start += LIMBS_AT_ONCE) {
                const std::size_t end = std::min(limbs, start + LIMBS_AT_ONCE);
                for (std::size_t i = 0; i + 1 < n; ++i) {
                    Word* distances = sums.data() + i * stride;
                    if (start == 0) std::fill(distances + i, distances + n, 0);
                    std::size_t w = start;
                    for (; w + 4 <= end; w += 4) add_distances<4>(lines + w * n, n, i, distances);
                    for (; w < end; ++w) add_distances<1>(lines + w * n, n, i, distances);
                    Word fault = 0;
                    for (std::size_t j = end == limbs ? i + 1 : n; j < n; ++j) {
                        fault |= distances[j] ^ half;
                    }
                    if (fault) return false;
                    poll.tick((end - start) * (n - i));
                }
            }
        }
        return true;
    });
}

}  // namespace hadaloop
