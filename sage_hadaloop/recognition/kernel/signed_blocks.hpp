// Lists the signed sets of t lines whose sum shows each magnitude often enough.
#pragma once
#include <functional>

#include "isa.hpp"
#include "poll.hpp"

namespace hadaloop {

using Sum = std::int16_t;

struct BlockProblem {
    int order = 0, side = 0, isa = 0;
    const std::int8_t* entries = nullptr;
    std::vector<int> counts;  // for each magnitude up to `side`, on how many lines it must occur
    std::size_t most = 1;     // forms to return
    bool plain = false;       // whether to try signs one choice at a time
    double seconds = 0, work = 0;
    int (*should_stop)() = nullptr;

    bool fits(const Sum* sums) const {
        int left[257];
        std::copy(counts.begin(), counts.end(), left);
        for (int j = 0; j < order; ++j)
            if (--left[std::abs(sums[j])] < 0) return false;
        return true;
    }
};

// A block is a list of signed lines, each 2 * line + negated.
using Block = std::vector<int>;

// The signs of the last six lines are tried side by side. For each place a table gives a random
// weight of its magnitude under all 64 choices, and the weights must add up as the counts do.
struct SignWeights {
    explicit SignWeights(const BlockProblem& problem)
        : low(std::min(problem.side - 1, 6)), table((problem.side - low + 1) << low) {
        Random random(0);
        std::vector<std::uint8_t> weights;
        for (int count : problem.counts) target += count * weights.emplace_back(random());
        for (std::size_t code = 0; code < table.size(); ++code)
            for (int signs = 0; signs < 64; ++signs) {
                const int minus = (code >> low) + popcount(Word((code ^ signs) & ((1 << low) - 1)));
                table[code].v[signs] = weights[std::abs(problem.side - 2 * minus)];
            }
    }

    const int low;
    std::vector<Lanes<std::uint8_t>> table;
    std::uint8_t target = 0;
};

// Chooses among some lines of one axis. Every block holds the first of them.
class SignedBlocks {
public:
    SignedBlocks(const BlockProblem& problem, const SignWeights& weights, const Sum* entries, const Block& lines, Poll& poll)
        : problem_(problem), weights_(weights), entries_(entries), lines_(lines), poll_(poll), n_(problem.order),
          t_(problem.side), count_(lines.size()), low_(weights.low), high_(t_ - low_), codes_((t_ + 1) * n_), block_(t_) {}

    void for_each(const std::function<void(const Block&, const Sum*)>& visit) {
        visit_ = &visit;
        add(0, lines_[0]);
        extend(1, 1);
    }

private:
    // A place's code: its number of minus signs in the signed lines, then its bits in the others.
    void add(int depth, int line) {
        block_[depth] = line;
        const Sum* entries = entries_ + line / 2 * n_;
        const int unit = depth < high_ ? 1 << low_ : 1 << (depth - high_), n = n_;
        std::uint16_t* codes = &codes_[depth * n];
        for (int j = 0; j < n; ++j) codes[n + j] = codes[j] + ((entries[j] < 0) ^ (line & 1)) * unit;
    }

    void extend(int depth, int first) {
        if (depth == t_ - 1) return dispatch(problem_.isa, [&] { finish(first); });
        for (int k = first; k <= count_ - (t_ - depth); ++k)
            for (int negated = 0; negated <= (depth < high_); ++negated) {
                add(depth, lines_[k] ^ negated);
                extend(depth + 1, k + 1);
            }
    }

    void finish(int first) {
        const int n = n_;
        const std::uint16_t* codes = &codes_[(t_ - 1) * n];
        const Lanes<std::uint8_t>* tables[2] = {&weights_.table[0], &weights_.table[1 << (low_ - 1)]};
        for (int k = first; k < count_; ++k) {
            const Sum* entries = entries_ + lines_[k] / 2 * n;
            Lanes<std::uint8_t> sum;
#pragma GCC unroll 4
            for (int j = 0; j < n; ++j) sum.v += tables[entries[j] < 0][codes[j]].v;
            const auto hits = sum.v == weights_.target;
            if (any_lane(hits)) confirm(lines_[k], reinterpret_cast<const std::uint8_t*>(&hits));
        }
        poll_.tick(n * (count_ - first + 2) / 8);
    }

    __attribute__((noinline)) void confirm(int last, const std::uint8_t* hits) {
        add(t_ - 1, last);
        poll_.tick(n_);
        const std::uint8_t* end = hits + (1 << low_);
        for (auto hit = hits; (hit = static_cast<const std::uint8_t*>(std::memchr(hit, 255, end - hit))); ++hit) {
            Sum sums[256];
            const Word signs = hit - hits, mask = (1 << low_) - 1;
            for (int j = 0; j < n_; ++j) {
                const Word code = codes_[t_ * n_ + j];
                sums[j] = t_ - 2 * ((code >> low_) + popcount((code ^ signs) & mask));
            }
            if (!problem_.fits(sums)) continue;
            Block block = block_;
            for (int k = 0; k < low_; ++k) block[high_ + k] |= signs >> k & 1;
            (*visit_)(block, sums);
        }
    }

    const BlockProblem& problem_;
    const SignWeights& weights_;
    const Sum* entries_;
    const Block& lines_;
    Poll& poll_;
    const int n_, t_, count_, low_, high_;
    std::vector<std::uint16_t> codes_;
    Block block_;
    const std::function<void(const Block&, const Sum*)>* visit_ = nullptr;
};

}  // namespace hadaloop
