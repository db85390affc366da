// What can be done with one piece: its key, its sums, its translates and its images.
//
// The manual's page on the search defines the terms. A piece has a bit for each element of K up to
// z. The first half comes first, and the bits of each cell are adjacent.
#pragma once
#include <numeric>

#include "orbits.hpp"

namespace hadaloop {

using Piece = Word;

constexpr int MAX_PIECE_BITS = 64;
constexpr int MAX_HALF_BITS = 32;
constexpr int MAX_EQUATIONS = 64;
constexpr int HASH_LANES = 16;  // the number of hash weights is a multiple of it
constexpr int MAX_CELLS_TO_FILTER = 4;

// The problem of one subgroup K.
struct Subgroup {
    int index = 0, bits = 0, half_bits = 0;
    int cell_bits = 0;  // or 0, if no sums are used
    MapList equations, translations;
    MapList automorphisms;  // the first `keeping_halves` of them keep each half
    int keeping_halves = 0;
    const std::int16_t* key_moves = nullptr;     // [automorphism][equation]: 2 * source + negated
    const std::int16_t* hash_weights = nullptr;  // [equation][lane]
    int hash_lanes = 0;
    const std::int16_t* projection = nullptr;  // [equation][equation]: from a key to that of the sums
    const std::int32_t* bounds = nullptr;      // [bound]: a weight for each bit, then the limit
    int bound_count = 0;
    const std::int16_t* powers = nullptr;  // [equation][lane], then a constant and a limit per lane
    int power_lanes = 0;
    bool shares_by_sums = true;  // or else by the hashes of the keys
};

using PieceKey = std::array<std::int16_t, MAX_EQUATIONS>;

// The same for a key, its negative and all their images. `sides` tells a key from its negative: two
// keys can cancel only if one has the bit 1 and the other the bit 2.
struct Signature {
    Word hash;
    unsigned sides;
};

class PieceMaps {
public:
    explicit PieceMaps(const Subgroup& subgroup)
        : subgroup_(subgroup),
          all_(~Piece{0} >> (MAX_PIECE_BITS - subgroup.bits)),
          equations_(subgroup.equations),
          translations_(subgroup.translations),
          automorphisms_(compile<Piece>(subgroup.automorphisms)) {}

    [[nodiscard]] const Subgroup& subgroup() const { return subgroup_; }
    [[nodiscard]] Piece negated(Piece piece) const { return piece ^ all_; }
    [[nodiscard]] Piece image(int automorphism, Piece piece) const {
        return automorphisms_[automorphism](piece);
    }
    [[nodiscard]] int automorphisms() const { return subgroup_.automorphisms.count; }

    // Returns the translates by each position. They last until the next call.
    const Piece* translates(Piece piece) {
        translations_.apply(piece, images_.data());
        return images_.data();
    }

    // Whether the expansion first tests the sums, which pays only if there are few of them.
    [[nodiscard]] bool filters_by_sums() const {
        return subgroup_.cell_bits > 0 && subgroup_.bits <= MAX_CELLS_TO_FILTER * subgroup_.cell_bits;
    }

    // The sums as one number, if the expansion tests them.
    [[nodiscard]] Word sums_code(Piece piece) const {
        if (!filters_by_sums()) return 0;
        Word code = 0;
        for (int start = 0; start < subgroup_.bits; start += subgroup_.cell_bits) {
            code = code * (subgroup_.cell_bits + 1) + minus_signs(piece, start);
        }
        return code;
    }

    // The sum of the squares of the sums, over the first bits. Over all pieces it adds up to n.
    [[nodiscard]] int norm(Piece piece, int bits) const {
        int total = 0;
        for (int start = 0; subgroup_.cell_bits > 0 && start < bits; start += subgroup_.cell_bits) {
            const int sum = subgroup_.cell_bits - 2 * minus_signs(piece, start);
            total += sum * sum;
        }
        return total;
    }

    // The least translate or negated translate, among those with the least sums.
    Piece normal_form(Piece piece) {
        const Piece* all = translates(piece);
        Wide least = ~Wide{0};
        for (int t = 0; t < subgroup_.bits; ++t) {
            for (const Piece own : {all[t], negated(all[t])}) {
                least = std::min(least, Wide{sums_code(own)} << MAX_PIECE_BITS | own);
            }
        }
        return static_cast<Piece>(least);
    }

    PieceKey key(Piece piece) {
        // GCC would clear a whole key by a slow string instruction.
        PieceKey found = no_key_;
        equations_.apply(piece, images_.data());
        for (int e = 0, count = subgroup_.equations.count; e < count; ++e) {
            found[e] = static_cast<std::int16_t>(subgroup_.bits - 2 * __builtin_popcountll(images_[e]));
        }
        return found;
    }

    // The key of a piece's image, from the key of the piece.
    [[nodiscard]] PieceKey moved(const PieceKey& key, int automorphism) const {
        const std::size_t count = subgroup_.equations.count;
        const std::int16_t* moves = subgroup_.key_moves + automorphism * count;
        PieceKey found{};
        for (std::size_t e = 0; e < count; ++e) {
            found[e] = static_cast<std::int16_t>((1 - 2 * (moves[e] & 1)) * key[moves[e] >> 1]);
        }
        return found;
    }

    // The part of a key that the sums of the piece determine.
    [[nodiscard]] PieceKey projected(const PieceKey& key) const {
        const std::size_t count = subgroup_.equations.count;
        PieceKey found{};
        for (std::size_t e = 0; e < count; ++e) {
            for (std::size_t f = 0; f < count; ++f) {
                found[f] = static_cast<std::int16_t>(found[f] + subgroup_.projection[e * count + f] * key[e]);
            }
        }
        return found;
    }

    // Each lane is the power |Mw|^2 of the piece at an integer vector w, which is linear in the key.
    // In a solution it lies between 0 and a limit below 2^16, and then it is exact modulo 2^16.
    [[nodiscard]] bool has_little_power(const PieceKey& key) const {
        const std::size_t lanes = subgroup_.power_lanes;
        const std::int16_t* constants = subgroup_.powers + subgroup_.equations.count * lanes;
        for (std::size_t start = 0; start < lanes; start += HASH_LANES) {
            const Shorts forms = linear_forms(key, subgroup_.powers + start, lanes);
            std::uint16_t exceeded = 0;
#pragma GCC unroll 1
            for (int lane = 0; lane < HASH_LANES; ++lane) {
                const std::uint16_t power = forms[lane] + constants[start + lane];
                exceeded |= -std::uint16_t(power > std::uint16_t(constants[lanes + start + lane]));
            }
            if (exceeded != 0) return false;
        }
        return true;
    }

    // Each lane is one linear form of the key, and the automorphisms only permute the lanes. So a
    // sum over the lanes is invariant: an even function gives the hash, and an odd one the side.
    [[nodiscard]] Signature signature(const PieceKey& key) const {
        std::array<std::uint32_t, HASH_LANES> even{};
        std::array<std::uint32_t, HASH_LANES> odd{};
        const std::size_t lanes = subgroup_.hash_lanes;
        for (std::size_t start = 0; start < lanes; start += HASH_LANES) {
            const Shorts forms = linear_forms(key, subgroup_.hash_weights + start, lanes);
#pragma GCC unroll 1
            for (int lane = 0; lane < HASH_LANES; ++lane) {
                const std::uint32_t own = forms[lane];
                const std::uint32_t negative = -own & 0xffff;
                const std::uint32_t sign = std::uint32_t(own < negative) - std::uint32_t(negative < own);
                const std::uint32_t mixed = mix(std::min(own, negative) + 1);
                even[lane] += mixed;
                odd[lane] += sign * mix(mixed);
            }
        }
        const std::uint32_t plus = std::accumulate(odd.begin(), odd.end(), 0U);
        const std::uint32_t minus = -plus;
        const Word sum = std::accumulate(even.begin(), even.end(), 0U);
        return {scramble(sum << 32 | std::min(plus, minus)), unsigned(plus <= minus) | unsigned(minus <= plus)
                                                                                           << 1};
    }

private:
    using Shorts = std::array<std::uint16_t, HASH_LANES>;

    Shorts linear_forms(const PieceKey& key, const std::int16_t* weights, std::size_t stride) const {
        typedef std::uint16_t Vector __attribute__((vector_size(sizeof(Shorts)), aligned(2), may_alias));
        Vector sums = {};
#pragma GCC unroll 4
        for (int e = 0, count = subgroup_.equations.count; e < count; ++e, weights += stride) {
            sums += *reinterpret_cast<const Vector*>(weights) * static_cast<std::uint16_t>(key[e]);
        }
        Shorts forms{};
        std::memcpy(forms.data(), &sums, sizeof(sums));
        return forms;
    }

    static std::uint32_t mix(std::uint32_t x) {
        x *= 0x2c1b3c6dU;
        x = (x ^ x >> 15) * 0x297a2d39U;
        return x ^ x >> 14;
    }

    [[nodiscard]] int minus_signs(Piece piece, int start) const {
        return __builtin_popcountll(piece >> start & ((Piece{1} << subgroup_.cell_bits) - 1));
    }

    const Subgroup& subgroup_;
    Piece all_;
    PieceKey no_key_{};
    Shifts<Piece> equations_, translations_;
    std::vector<AffineMap<Piece>> automorphisms_;
    alignas(64) std::array<Piece, MAX_SHIFTS> images_{};
};

// Pieces in normal form, ordered by their sums, that have one key.
struct PieceList {
    const Piece* begin;
    const Piece* end;
};

// Lists whose keys cancel. The first has its pieces up to symmetry, and the others have them all.
using Family = std::array<PieceList, 3>;

}  // namespace hadaloop
