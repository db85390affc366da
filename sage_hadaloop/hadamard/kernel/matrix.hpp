// A cocyclic matrix, and the colours that its 4-profile gives to pairs of rows and of columns.
#pragma once
#include "isa.hpp"
#include "poll.hpp"
#include "profile_sums.hpp"

namespace hadaloop {

using Byte = std::uint8_t;
using Colour = std::uint32_t;

// Member i is the cocycle base + delta(word) over its base's table, or the transpose of that.
struct Members {
    int order = 0, limbs = 1, isa = 0;
    const Byte *tables = nullptr, *bases = nullptr, *transposed = nullptr;  // bases as packed bits
    const std::int32_t *table_of_base = nullptr, *base_of = nullptr;
    const Word* words = nullptr;
    std::size_t count = 0;
    bool have_loops = true;  // or else the bases are plain matrices, and the tables are unused
    int (*should_stop)() = nullptr;
};

// N is 64 or 128: the width to which every line is padded.
template <int N>
struct Matrix {
    int n;
    bool has_loop;
    alignas(64) Byte entries[2][N][N];  // 1 for a minus sign; by rows, and by columns

    void load(const Members& members, std::size_t i) {
        n = members.order;
        isa_ = members.isa;
        has_loop = members.have_loops;
        const std::size_t base = members.base_of[i];
        const Byte* bits = members.bases + base * ((n * n + 7) / 8);
        table_ = members.tables + std::size_t(members.table_of_base[base]) * n * n;
        first_axis_ = members.transposed[i];
        alignas(64) Byte f[N], flat[N * N];
        for (int x = 0; x < n; ++x) f[x] = members.words[i * members.limbs + x / 64] >> x % 64 & 1;
        for (int k = 0; k < (n * n + 7) / 8; ++k) {
            const Word spread = (bits[k] * 0x8040201008040201ULL >> 7) & 0x0101010101010101ULL;
            std::memcpy(flat + 8 * k, &spread, 8);
        }
        auto &rows = entries[first_axis_], &columns = entries[1 - first_axis_];
        const Word* word = members.words + i * members.limbs;
        const Word low = word[0], top = word[members.limbs - 1];
        alignas(64) Byte octets[N / 8][N] = {};
        for (int a = 0, order = n; a < order; ++a) {
            const Byte *products = table_ + a * order, *row = flat + a * order, own = f[a];
            alignas(64) Byte line[N] = {};
            for (int b = 0; b < order; ++b)
                line[b] = row[b] ^ own ^ f[b] ^ ((N > 64 && products[b] > 63 ? top : low) >> (products[b] & 63) & 1);
            std::memcpy(rows[a], line, N);
            for (int k = 0; k < N / 8; ++k) octets[k][a] = gathered(line + 8 * k);
        }
        for (int b = 0; b < n; ++b)
            for (int a = 0; a < N; ++a) columns[b][a] = octets[b / 8][a] >> b % 8 & 1;
    }

    // The line that has with `line` the colour that `a` has with line 0. An automorphism says so.
    int translate(int axis, int a, int line) const {
        return axis == first_axis_ ? table_[a * n + line] : table_[line * n + a];
    }

    // For each a, a hash of the multiset of |sum of products of lines origin, a, k, l| over all k < l.
    void profile(int axis, Colour* colours, int origin = 0) const {
        constexpr int LIMBS = N / 64;
        alignas(64) Word lines[LIMBS][N] = {};
        for (int a = 0; a < n; ++a)
            for (int k = 0; k < N / 8; ++k) lines[k / 8][a] |= gathered(entries[axis][a] + 8 * k) << k % 8 * 8;
        const ProfileSums<N> sums(lines, n, isa_);
        std::fill_n(colours, N, 0);
        for (int a = 0; a < n; ++a) {
            if (colours[a] || a == origin) continue;
            const Word sum = sums.with(origin, a);
            colours[a] = scramble(sum) | 1;
            if (!has_loop) continue;
            // If ab = e, automorphisms take the rows 0, a to b, 0 and the columns 0, b to a, 0.
            colours[std::find(table_ + a * n, table_ + a * n + n, 0) - (table_ + a * n)] = colours[a];
        }
    }

private:
    // Eight bytes of 0 or 1, as eight bits.
    static Word gathered(const Byte* bytes) {
        Word word;
        std::memcpy(&word, bytes, 8);
        return word * 0x0102040810204080ULL >> 56;
    }

    const Byte* table_;
    int first_axis_, isa_;
};

// An invariant of the rows and one of the columns, for each member.
template <int N>
void profile_invariants(const Members& members, Poll& poll, Word* out) {
    Matrix<N> matrix;
    for (std::size_t i = 0; i < members.count; ++i) {
        dispatch(members.isa, [&] {
            matrix.load(members, i);
            for (int axis = 0; axis < 2; ++axis) {
                Colour colours[N];
                matrix.profile(axis, colours);
                Word sum = 0;
                for (int a = 0; a < matrix.n; ++a) sum += scramble(Word(colours[a]));
                out[2 * i + axis] = sum;
            }
        });
        poll.tick(1 << 12);
    }
}

inline void profiles(const Members& members, Word* out) {
    Poll poll(members.should_stop);
    if (members.order <= 64) return profile_invariants<64>(members, poll, out);
    profile_invariants<128>(members, poll, out);
}

}  // namespace hadaloop
