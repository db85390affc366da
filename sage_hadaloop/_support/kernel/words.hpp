// Machine words, and hashing.
#pragma once
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#if defined(__x86_64__) && (defined(__GNUC__) || defined(__clang__))
#define HADALOOP_X86 1
#elif defined(__aarch64__)
#define HADALOOP_NEON 1
#endif

namespace hadaloop {

using Word = std::uint64_t;
using Wide = unsigned __int128;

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

inline Word high(Wide x) { return static_cast<Word>(x >> 64); }
inline int popcount(Wide x) { return popcount(Word(x)) + popcount(high(x)); }
inline Word scramble(Wide x) { return scramble(Word(x) + scramble(high(x))); }

// SplitMix64: the same numbers with every compiler.
class Random {
public:
    explicit Random(Word seed) : state_(scramble(seed)) {}
    Word operator()() { return scramble(state_ += 0x9e3779b97f4a7c15ULL); }
    std::size_t below(std::size_t bound) { return high(Wide((*this)()) * bound); }

private:
    Word state_;
};

}  // namespace hadaloop
