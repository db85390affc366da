// Chooses the instruction set at run time.
#pragma once
#include <type_traits>

#include "words.hpp"
#ifdef HADALOOP_NEON
#include <arm_neon.h>
#endif

namespace hadaloop {

enum Isa { PORTABLE = 0, AVX2 = 1, AVX512 = 2, NEON = 3 };

inline bool supports(int isa) {
#ifdef HADALOOP_X86
    if (isa == AVX2) return __builtin_cpu_supports("avx2");
    if (isa == AVX512)
        return __builtin_cpu_supports("avx512vpopcntdq") && __builtin_cpu_supports("avx512bw") &&
               __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
#elif defined(HADALOOP_NEON)
    if (isa == NEON) return true;
#endif
    return isa == PORTABLE;
}

#ifdef HADALOOP_X86
#ifdef __clang__
#define HADALOOP_WIDE_VECTORS
#else
#define HADALOOP_WIDE_VECTORS ",prefer-vector-width=512"
#endif
#define HADALOOP_AVX2 __attribute__((target("avx2,popcnt")))
#define HADALOOP_AVX512 \
    __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx512vpopcntdq,popcnt" HADALOOP_WIDE_VECTORS)))

template <class Work>
HADALOOP_AVX2 __attribute__((flatten, noinline)) auto on_avx2(Work& work) { return work(); }

template <class Work>
HADALOOP_AVX512 __attribute__((flatten, noinline)) auto on_avx512(Work& work) { return work(); }
#endif

// Runs `work`, compiled for the instruction set together with all that it can inline.
template <class Work>
auto dispatch([[maybe_unused]] int isa, Work work) {
#ifdef HADALOOP_X86
    if (isa == AVX512) return on_avx512(work);
    if (isa == AVX2) return on_avx2(work);
#endif
    return work();
}

// 64 bytes of lanes. The struct keeps its alignment inside templates, which a bare vector loses.
template <class Lane>
struct alignas(64) Lanes {
    static constexpr int COUNT = 64 / sizeof(Lane);
    typedef Lane Vector __attribute__((vector_size(64)));
    Vector v = {};

    // A loop, since for AVX2 GCC would spread the factor over 64 bytes through the stack.
    void add(const Lanes& other, int times) {
        Lane* __restrict sums = reinterpret_cast<Lane*>(&v);
        const Lane* __restrict terms = reinterpret_cast<const Lane*>(&other.v);
        const std::common_type_t<Lane, unsigned> factor = static_cast<Lane>(times);  // no signed overflow
#pragma GCC unroll 1
        for (int i = 0; i < COUNT; ++i) sums[i] += terms[i] * factor;
    }
};

template <class Vector>
bool any_lane(const Vector& lanes) {
    typedef Word Half __attribute__((vector_size(32)));
    Half halves[2];
    std::memcpy(halves, &lanes, 64);
    const Half both = halves[0] | halves[1];
    return (both[0] | both[2]) | (both[1] | both[3]);
}

// Whether no lane of 16 bits exceeds its limit. GCC would compare 64 bytes lane by lane on ARM.
template <class Vector>
bool is_at_most(const Vector& lanes, const Vector& limits) {
#ifdef HADALOOP_NEON
    uint16x8_t own[4], most[4], excess = vdupq_n_u16(0);
    std::memcpy(own, &lanes, 64);
    std::memcpy(most, &limits, 64);
    for (int k = 0; k < 4; ++k) excess |= vqsubq_u16(own[k], most[k]);
    return !vmaxvq_u16(excess);
#else
    return !any_lane((lanes > limits ? lanes : limits) ^ limits);
#endif
}

}  // namespace hadaloop
