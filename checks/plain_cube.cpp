// Tests a cube from the definition: on each axis, any two slices agree in half of their entries.
//
// Input: the order n as two bytes, low byte first, and then n^3 signed bytes.
// Output: the number of pairs of slices that are orthogonal, or -1 if an entry is no sign.
#include <cstdint>
#include <cstdio>
#include <vector>

namespace {

using Word = std::uint64_t;
constexpr std::size_t STEP = 32;  // words of every slice that are compared before the next ones

// The minus signs of n slices as bits. Word w of slice i is at(i, w).
struct Slices {
    std::size_t n;
    std::vector<Word> words;

    Slices(std::size_t order, std::size_t length) : n(order), words((length / STEP + 1) * STEP * n) {}

    Word& at(std::size_t i, std::size_t w) { return words[(w / STEP * n + i) * STEP + w % STEP]; }

    long orthogonal_pairs() const {
        std::vector<std::uint32_t> differences(n * n);
        for (const Word* part = words.data(); part < words.data() + words.size(); part += STEP * n) {
            for (std::size_t i = 0; i < n; ++i) {
                for (std::size_t j = 0; j < i; ++j) {
                    int count = 0;
#pragma GCC unroll 32
                    for (std::size_t w = 0; w < STEP; ++w) {
                        count += __builtin_popcountll(part[i * STEP + w] ^ part[j * STEP + w]);
                    }
                    differences[i * n + j] += count;
                }
            }
        }
        long pairs = 0;
        for (const std::uint32_t count : differences) pairs += 2 * std::size_t{count} == n * n;
        return pairs;
    }
};

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
    std::size_t n = std::getchar();
    n += 256 * std::getchar();
    const std::size_t limbs = (n + 63) / 64;
    std::vector<Slices> axes(3, Slices(n, n * limbs));
    std::vector<std::int8_t> layer(n * n);
    for (std::size_t x = 0; x < n; ++x) {
        int faults = std::fread(layer.data(), 1, n * n, stdin) != n * n;
        for (const std::int8_t entry : layer) faults |= entry * entry != 1;
        if (faults) return std::puts("-1") < 0;
        std::vector<Word> columns(limbs * n);
        for (std::size_t y = 0; y < n; ++y) {
            const std::int8_t* line = &layer[y * n];
            for (std::size_t w = 0; w < limbs; ++w) {
                Word bits = 0;
                for (std::size_t z = 64 * w; z < n && z < 64 * w + 64; ++z) {
                    bits |= Word{line[z] < 0} << z % 64;
                }
                axes[0].at(x, y * limbs + w) = axes[1].at(y, x * limbs + w) = bits;
            }
            Word* below = &columns[y / 64 * n];
            for (std::size_t z = 0; z < n; ++z) below[z] |= Word{line[z] < 0} << y % 64;
        }
        for (std::size_t k = 0; k < limbs * n; ++k) axes[2].at(k % n, x * limbs + k / n) = columns[k];
    }
    long pairs = 0;
    for (const Slices& slices : axes) pairs += slices.orthogonal_pairs();
    std::printf("%ld\n", pairs);
}
