// Rows as machine words, affine maps on them, and interruption.
#pragma once
#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <vector>

#if defined(__x86_64__) && (defined(__GNUC__) || defined(__clang__))
#define HADALOOP_X86 1
#endif

namespace hadaloop {

using Word = std::uint64_t;

inline int portable_popcount(Word x) {
    x -= (x >> 1) & 0x5555555555555555ULL;
    x = (x & 0x3333333333333333ULL) + ((x >> 2) & 0x3333333333333333ULL);
    x = (x + (x >> 4)) & 0x0f0f0f0f0f0f0f0fULL;
    return static_cast<int>((x * 0x0101010101010101ULL) >> 56);
}

#ifdef HADALOOP_X86
inline const bool has_popcnt = (__builtin_cpu_init(), __builtin_cpu_supports("popcnt"));

// The build names no instruction set, so the builtin would be a library call.
inline int popcount(Word x) {
    if (!has_popcnt) return portable_popcount(x);
    __asm__ volatile("popcnt %0, %0" : "+r"(x) : : "cc");
    return static_cast<int>(x);
}
#else
inline int popcount(Word x) { return __builtin_popcountll(x); }
#endif

inline Word scramble(Word x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
    return x ^ (x >> 31);
}

// `count` affine maps on `bits` bits. Each is the images of the unit vectors, then its offset.
struct MapList {
    const Word* data = nullptr;
    int count = 0;
    int bits = 0;
};

class AffineMap {
public:
    AffineMap(const Word* images, int bits) : offset_(images[bits]), tables_((bits + 7) / 8) {
        for (int byte = 0; byte < static_cast<int>(tables_.size()); ++byte) {
            auto& table = tables_[byte];
            table[0] = 0;
            for (int bit = 0; bit < 8; ++bit) {
                const Word image = 8 * byte + bit < bits ? images[8 * byte + bit] : 0;
                for (int low = 0; low < 1 << bit; ++low) table[low | 1 << bit] = table[low] ^ image;
            }
        }
    }

    Word linear(Word x) const {
        Word image = 0;
        for (const auto& table : tables_) {
            image ^= table[x & 255];
            x >>= 8;
        }
        return image;
    }

    Word operator()(Word x) const { return linear(x) ^ offset_; }

private:
    Word offset_;
    std::vector<std::array<Word, 256>> tables_;
};

inline std::vector<AffineMap> compile(const MapList& list) {
    std::vector<AffineMap> maps;
    for (int i = 0; i < list.count; ++i)
        maps.emplace_back(list.data + static_cast<std::size_t>(i) * (list.bits + 1), list.bits);
    return maps;
}

// A word is a solution when every row that it defines is balanced.
struct Conditions {
    std::vector<AffineMap> rows;
    int half;

    Conditions(const MapList& list, int width) : rows(compile(list)), half(width / 2) {
        const Word balanced = (Word{1} << half) - 1;
        if (rows.empty()) rows.emplace_back(&balanced, 0);
    }

    // The vector filters read a fixed number of rows, so short lists wrap around.
    const AffineMap& row(int index) const { return rows[index % rows.size()]; }

    bool hold(Word x, std::size_t first = 0) const {
        for (std::size_t r = first; r < rows.size(); ++r)
            if (popcount(rows[r](x)) != half) return false;
        return true;
    }
};

struct Interrupted : std::runtime_error {
    Interrupted() : std::runtime_error("interrupted") {}
};

// Asks the caller about twenty times a second whether to stop.
class Poll {
public:
    explicit Poll(int (*should_stop)()) : should_stop_(should_stop), asked_(Clock::now()) {}

    void tick(std::size_t work) {
        if ((work_ += work) < 1 << 16) return;
        work_ = 0;
        if (Clock::now() - asked_ < std::chrono::milliseconds(50)) return;
        if (should_stop_()) throw Interrupted();
        asked_ = Clock::now();
    }

private:
    using Clock = std::chrono::steady_clock;
    int (*should_stop_)();
    Clock::time_point asked_;
    std::size_t work_ = 0;
};

}  // namespace hadaloop
