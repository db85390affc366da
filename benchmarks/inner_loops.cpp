// Runs one inner loop on seeded data, for instructions.py: inner_loops scan|pieces ISA ROUNDS
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include "filters.hpp"
#include "spectral_sieve.hpp"

namespace {

// Rows of 36 bits.
long scan(int isa, int rounds) {
    using hadaloop::BLOCK, hadaloop::MAX_DEPTH, hadaloop::Word;
    hadaloop::Random random(1);
    std::vector<Word> table(MAX_DEPTH * BLOCK);
    for (Word& row : table) row = random() >> 28;
    std::array<Word, MAX_DEPTH> prefix{};
    std::array<int, BLOCK> survivors{};
    long found = 0;
    for (int round = 0; round < rounds; ++round) {
        for (Word& row : prefix) row = random() >> 28;
        const hadaloop::RowBlock<Word> block{table.data(), prefix.data(), BLOCK, MAX_DEPTH, 18};
        found += hadaloop::balanced(isa, block, survivors.data());
    }
    return found;
}

// Pieces over the cyclic group of order 92, with four directions at each pair of characters.
long pieces(int isa, int rounds) {
    constexpr int BITS = 46, HALF = 23, BOUNDS = 46;
    std::vector<std::int32_t> bounds;
    for (int c = 0; c < BOUNDS; ++c) {
        const int character = 2 * (c / 4) + 1;
        for (int bit = 0; bit < BITS; ++bit) {
            const int element = 2 * (bit % HALF) + bit / HALF;
            bounds.push_back(4096 * __builtin_cos(3.14159265 * (1.0 * character * element / BITS + c / 4.0)));
        }
        bounds.push_back(4096 * __builtin_sqrt(2 * BITS));
    }
    hadaloop::Subgroup subgroup;
    subgroup.bits = BITS;
    subgroup.half_bits = HALF;
    subgroup.bounds = bounds.data();
    subgroup.bound_count = BOUNDS;
    const auto sieve = std::make_unique<hadaloop::SpectralSieve>(subgroup, isa);
    hadaloop::Random random(1);
    while (sieve->size() < hadaloop::SpectralSieve::BLOCK_SIZE) sieve->add(random() >> (64 - HALF));
    std::array<hadaloop::Piece, hadaloop::SpectralSieve::BLOCK_SIZE + 1> passed{};
    std::vector<hadaloop::SpectralSieve::Room> rooms(100);
    for (auto& room : rooms) {
        while (!sieve->room_beside(random() >> (64 - HALF), room)) {
        }
    }
    long found = 0;
    for (int round = 0; round < rounds; ++round) found += sieve->select(rooms[round % 100], passed.data());
    return found;
}

}  // namespace

int main(int count, char** arguments) {  // NOLINT(bugprone-exception-escape)
    if (count != 4) return 2;
    const auto loop = std::string(arguments[1]) == "scan" ? scan : pieces;
    std::printf("%ld\n", loop(std::stoi(arguments[2]), std::stoi(arguments[3])));
}
