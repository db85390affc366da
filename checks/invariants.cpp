// Two invariants of cocyclic Hadamard matrices that need no labelling.
//
// Input: the order n and 0 or 1 as bytes, then n * n bytes for each matrix, with 1 for a minus sign.
// Output: a word for its rows and one for its columns. Let y be the product of the rows 0, a and b. The
// first invariant hashes the multiset |Hy|, and the second the multiset of the entries of y times
// H^T (Hy)^3. Either is summed over b, mixed, and summed over a. One row 0 will do, since all are alike.
#include <array>
#include <cstdint>
#include <cstdio>
#include <vector>

namespace {

using Word = std::uint64_t;
constexpr int MOST = 128;

Word mix(Word x) {
    x = (x ^ x >> 31) * 0x7fb5d329728ea185ULL + 1;
    x = (x ^ x >> 27) * 0x81dadef4bc2dd44dULL;
    return x ^ x >> 33;
}

struct Side {
    int n = 0;
    std::array<Word, MOST> low{}, high{};
    std::array<std::array<std::int32_t, MOST>, MOST> signs{};

    Word of_triple(int a, int b, bool is_second) const {
        const Word y = low[0] ^ low[a] ^ low[b], z = high[0] ^ high[a] ^ high[b];
        std::array<std::int64_t, MOST> sums{};
        for (int i = 0; i < n; ++i)
            sums[i] = n - 2 * (__builtin_popcountll(y ^ low[i]) + __builtin_popcountll(z ^ high[i]));
        Word total = 0;
        if (!is_second) {
            for (int i = 0; i < n; ++i) total += mix(sums[i] * sums[i]);
            return total;
        }
        std::array<std::int32_t, MOST> back{};
        for (int i = 0; i < n; ++i) {
            const auto cube = std::int32_t(sums[i] * sums[i] * sums[i]);
            for (int j = 0; cube != 0 && j < n; ++j) back[j] += cube * signs[i][j];
        }
        for (int j = 0; j < n; ++j) total += mix(Word(back[j]) * signs[0][j] * signs[a][j] * signs[b][j]);
        return total;
    }

    Word invariant(bool is_second) const {
        std::array<Word, MOST> sums{};
        for (int a = 1; a < n; ++a) {
            for (int b = 1; b < a; ++b) {
                const Word hash = mix(of_triple(a, b, is_second));
                sums[a] += hash, sums[b] += hash;
            }
        }
        Word total = 0;
        for (const Word sum : sums) total += mix(sum);
        return total;
    }
};

}  // namespace

int main() {
    const int n = std::getchar();
    const bool is_second = std::getchar() != 0;
    std::vector<std::uint8_t> bits(std::size_t(n) * n);
    while (std::fread(bits.data(), 1, bits.size(), stdin) == bits.size()) {
        for (int axis = 0; axis < 2; ++axis) {
            Side side{n};
            for (int i = 0; i < n; ++i) {
                for (int j = 0; j < n; ++j) {
                    const Word bit = bits[axis == 0 ? i * n + j : j * n + i];
                    (j < 64 ? side.low : side.high)[i] |= bit << j % 64;
                    side.signs[i][j] = 1 - 2 * int(bit);
                }
            }
            const Word found = side.invariant(is_second);
            std::fwrite(&found, sizeof found, 1, stdout);
        }
    }
}
