// Lists the signed sets of t rows, with row 0, whose sum shows each magnitude on enough columns.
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
    bool plain = false;       // whether to list the first blocks like all others
    double seconds = 0;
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

// The signs of the last six rows are tried side by side. For each column a table gives a random
// weight of its magnitude under all 64 choices, and the weights must add up as the counts do.
class FirstBlocks {
public:
    FirstBlocks(const BlockProblem& problem, Poll& poll)
        : problem_(problem), poll_(poll), n_(problem.order), t_(problem.side),
          low_(std::min(t_ - 1, 6)), high_(t_ - low_), table_((high_ + 1) << low_), codes_((t_ + 1) * n_) {
        Random random(0);
        std::vector<std::uint8_t> weights;
        for (int count : problem.counts) target_ += count * weights.emplace_back(random());
        for (std::size_t code = 0; code < table_.size(); ++code)
            for (int signs = 0; signs < 64; ++signs) {
                const int minus = (code >> low_) + popcount(Word((code ^ signs) & ((1 << low_) - 1)));
                table_[code].v[signs] = weights[std::abs(t_ - 2 * minus)];
            }
    }

    void for_each(const std::function<void(const Block&)>& visit) {
        visit_ = &visit;
        add(0, 0);
        extend(1);
    }

private:
    // A column's code: its number of minus signs in the signed rows, then its bits in the others.
    void add(int depth, int line) {
        block_.resize(depth + 1);
        block_[depth] = line;
        const std::int8_t* row = problem_.entries + line / 2 * n_;
        const int unit = depth < high_ ? 1 << low_ : 1 << (depth - high_);
        for (int j = 0; j < n_; ++j)
            codes_[(depth + 1) * n_ + j] = codes_[depth * n_ + j] + ((row[j] < 0) ^ (line & 1)) * unit;
    }

    void extend(int depth) {
        if (depth == t_ - 1) return dispatch(problem_.isa, [&] { finish(); });
        for (int row = block_[depth - 1] / 2 + 1; row <= n_ - (t_ - depth); ++row)
            for (int negated = 0; negated <= (depth < high_); ++negated) {
                add(depth, 2 * row + negated);
                extend(depth + 1);
            }
    }

    void finish() {
        const int n = n_;
        const std::uint16_t* codes = &codes_[(t_ - 1) * n];
        for (int last = block_[t_ - 2] / 2 + 1; last < n; ++last) {
            const std::int8_t* row = problem_.entries + last * n;
            const Lanes<std::uint8_t>* tables[2] = {table_.data(), table_.data() + (1 << (low_ - 1))};
            Lanes<std::uint8_t> sum;
#pragma GCC unroll 4
            for (int j = 0; j < n; ++j) sum.v += tables[row[j] < 0][codes[j]].v;
            const auto hits = sum.v == target_;
            if (any_lane(hits)) confirm(last, reinterpret_cast<const std::uint8_t*>(&hits));
        }
        poll_.tick(n * n / 8);
    }

    __attribute__((noinline)) void confirm(int last, const std::uint8_t* hits) {
        add(t_ - 1, 2 * last);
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
            (*visit_)(block);
        }
    }

    const BlockProblem& problem_;
    Poll& poll_;
    const int n_, t_, low_, high_;
    std::vector<Lanes<std::uint8_t>> table_;
    std::vector<std::uint16_t> codes_;
    std::uint8_t target_ = 0;
    Block block_;
    const std::function<void(const Block&)>* visit_ = nullptr;
};

}  // namespace hadaloop
