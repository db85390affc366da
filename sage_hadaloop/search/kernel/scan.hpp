// The plain scan: every word in a span, the low directions by table, the others by Gray code.
#pragma once
#include "filters.hpp"
#include "orbits.hpp"

namespace hadaloop {

template <class Lane, class W>
void scan_span(const Job& job, const MapList& span, OrbitCollector<W>& found, Poll& poll) {
    const Conditions<W> conditions(job.rows, job.width);
    const int dimension = span.count;
    std::vector<W> directions;
    for (int i = 0; i < dimension; ++i) directions.push_back(span.image(i, 0));
    const int low = std::min(dimension, BLOCK_BITS);

    std::vector<W> tails(1, 0);
    for (int bit = 0; bit < low; ++bit)
        for (int i = 0; i < 1 << bit; ++i) tails.push_back(tails[i] ^ directions[bit]);
    alignas(64) Lane table[MAX_DEPTH * BLOCK] = {};
    Lane prefix[MAX_DEPTH], steps[MAX_ORDER][MAX_DEPTH];
    for (int r = 0; r < MAX_DEPTH; ++r) {
        for (int i = 0; i < 1 << low; ++i) table[r * BLOCK + i] = conditions.row(r).linear(tails[i]);
        for (int bit = low; bit < dimension; ++bit)
            steps[bit][r] = conditions.row(r).linear(directions[bit]);
    }

    const Word blocks = Word{1} << (dimension - low);
    const Word share = (blocks + job.parts - 1) / job.parts;
    const Word begin = std::min(blocks, share * job.part), end = std::min(blocks, begin + share);
    W head = 0;
    for (int bit = low; bit < dimension; ++bit)
        if ((begin ^ begin >> 1) >> (bit - low) & 1) head ^= directions[bit];
    for (int r = 0; r < MAX_DEPTH; ++r) prefix[r] = conditions.row(r)(head);

    int survivors[BLOCK];
    const RowBlock<Lane> block{table, prefix, 1 << low, MAX_DEPTH, conditions.half};
    for (Word step = begin; step < end;) {
        const int count = balanced(job.isa, block, survivors);
        for (int i = 0; i < count; ++i)
            if (conditions.hold(head ^ tails[survivors[i]], MAX_DEPTH))
                found.add(head ^ tails[survivors[i]]);
        poll.tick(BLOCK);
        if (++step == end) break;
        const int bit = low + __builtin_ctzll(step);
        head ^= directions[bit];
        for (int r = 0; r < MAX_DEPTH; ++r) prefix[r] ^= steps[bit][r];
    }
}

inline Orbits scan(const Job& job, const MapList& span) {
    if (span.count > 63 + BLOCK_BITS) throw std::length_error("the span is too large to scan");
    return run(job, [&](auto& found, Poll& poll) {
        using W = typename std::decay_t<decltype(found)>::Solution;
        if constexpr (sizeof(W) == sizeof(Word))
            if (job.width <= 32) return scan_span<std::uint32_t>(job, span, found, poll);
        scan_span<W>(job, span, found, poll);
    });
}

}  // namespace hadaloop
