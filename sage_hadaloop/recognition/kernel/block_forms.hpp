// Finds the ways to sign and cut a matrix into t x t blocks whose row and column sums are constant.
//
// The sum of a block of rows gives each column a value. A block of columns lies within a class of
// columns whose values agree up to sign, and unless those are all zero, they fix its signs. So after
// the first block the search takes the class with the fewest choices, on either axis.
#pragma once
#include <cmath>
#include <set>

#include "signed_blocks.hpp"

namespace hadaloop {

class BlockSearch {
public:
    explicit BlockSearch(const BlockProblem& problem)
        : problem_(problem), n_(problem.order), t_(problem.side), weights_(problem),
          poll_(problem.should_stop, problem.seconds, problem.work) {
        for (int axis = 0; axis < 2; ++axis)
            for (int i = 0; i < n_; ++i)
                for (int j = 0; j < n_; ++j) lines_[axis].push_back(problem.entries[axis ? j * n_ + i : i * n_ + j]);
    }

    // Each form is its signed rows block by block, then its columns. No two have the same sums.
    std::vector<Block> run() {
        State start;
        for (auto& classes : start.classes) {
            classes.push_back({{}, false});
            for (int line = 0; line < n_; ++line) classes[0].lines.push_back(2 * line);
        }
        try {
            n_ == 2 * t_ && !problem_.counts[0] && !problem_.plain ? from_all_rows(start) : extend(start);
        } catch (const Enough&) {
        }
        return forms_;
    }

private:
    struct Enough {};

    struct Class {
        Block lines;
        bool is_signed;
    };

    struct State {
        Block placed[2];
        std::vector<Class> classes[2];  // of the lines that are left
    };

    static int value(const Sum* sums, int line) { return line & 1 ? -sums[line / 2] : sums[line / 2]; }

    void add(int axis, int line, const Sum* before, Sum* after) const {
        const Sum *entries = &lines_[axis][line / 2 * n_], sign = line & 1 ? -1 : 1;
        for (int j = 0, n = n_; j < n; ++j) after[j] = before[j] + sign * entries[j];
    }

    // Splits classes by new values. False if a part cannot be cut into blocks.
    bool split(const std::vector<Class>& classes, const Sum* sums, std::vector<Class>& parts) const {
        for (const Class& whole : classes) {
            Block lines = whole.lines;
            for (int& line : lines) line ^= !whole.is_signed && value(sums, line) < 0;
            std::stable_sort(lines.begin(), lines.end(), [&](int a, int b) { return value(sums, a) < value(sums, b); });
            for (auto begin = lines.begin(), end = begin; begin != lines.end(); begin = end) {
                while (end != lines.end() && value(sums, *end) == value(sums, *begin)) ++end;
                if ((end - begin) % t_) return false;
                parts.push_back({Block(begin, end), whole.is_signed || value(sums, *begin)});
            }
        }
        return true;
    }

    void place(const State& state, int axis, std::size_t source, const Block& block, const Sum* sums) {
        const Block& across = state.placed[1 - axis];
        for (std::size_t k = 0; k < across.size(); ++k)
            if (value(sums, across[k]) != value(sums, across[k - k % t_])) return;
        poll_.tick(8 * n_);
        State next;
        if (!split(state.classes[1 - axis], sums, next.classes[1 - axis])) return;
        next.placed[1 - axis] = across;
        next.placed[axis] = state.placed[axis];
        next.placed[axis].insert(next.placed[axis].end(), block.begin(), block.end());
        next.classes[axis] = state.classes[axis];
        Block& left = next.classes[axis][source].lines;
        for (int line : block) left.erase(std::find_if(left.begin(), left.end(), [&](int x) { return x / 2 == line / 2; }));
        if (left.empty()) next.classes[axis].erase(next.classes[axis].begin() + source);
        extend(next);
    }

    // With two blocks and the sums a >= b > 0, all rows add up to a + b on one block of columns and
    // to a - b on the other. There are far fewer ways to sign all rows than to choose and sign half.
    void from_all_rows(const State& start) {
        int a = t_, b = 1;
        while (!problem_.counts[a]) --a;
        while (!problem_.counts[b]) ++b;
        BlockProblem whole = problem_;
        whole.side = n_;
        whole.counts.assign(n_ + 1, 0);
        whole.counts[a + b] = whole.counts[a - b] = t_;
        const SignWeights weights(whole);
        SignedBlocks(whole, weights, lines_[0].data(), start.classes[0][0].lines, poll_).for_each([&](const Block&, const Sum* total) {
            Block block;
            std::vector<Sum> sums(n_);
            for (int j = 0; j < n_; ++j)
                if (std::abs(total[j]) == a + b) add(1, block.emplace_back(2 * j + (total[j] < 0)), sums.data(), sums.data());
            if (problem_.fits(sums.data())) place(start, 1, 0, block, sums.data());
        });
    }

    void extend(const State& state) {
        int axis = -1;
        std::size_t source = 0;
        double fewest = INFINITY;
        for (int a = 0; a < 2; ++a)
            for (std::size_t k = 0; k < state.classes[a].size(); ++k) {
                const Class& candidate = state.classes[a][k];
                double choices = 1;
                for (int i = 1; i < t_; ++i) choices *= (candidate.lines.size() - i) * (candidate.is_signed ? 1.0 : 2.0) / i;
                if (choices < fewest) fewest = choices, axis = a, source = k;
            }
        if (axis < 0) return record(state);
        const Class& from = state.classes[axis][source];
        if (!from.is_signed && !problem_.plain && t_ > 1)
            return SignedBlocks(problem_, weights_, lines_[axis].data(), from.lines, poll_)
                .for_each([&](const Block& block, const Sum* sums) { place(state, axis, source, block, sums); });
        std::vector<Sum> sums((t_ + 1) * n_);
        Block block(t_);
        const auto choose = [&](auto& self, int depth, int first, int last) -> void {
            if (depth == t_) {
                poll_.tick(4);
                if (problem_.fits(&sums[t_ * n_])) place(state, axis, source, block, &sums[t_ * n_]);
                return;
            }
            for (int k = first; k <= last; ++k)
                for (int negated = 0; negated <= (depth && !from.is_signed); ++negated) {
                    add(axis, block[depth] = from.lines[k] ^ negated, &sums[depth * n_], &sums[(depth + 1) * n_]);
                    self(self, depth + 1, k + 1, static_cast<int>(from.lines.size()) - (t_ - depth - 1));
                }
        };
        choose(choose, 0, 0, 0);
    }

    void record(const State& state) {
        std::vector<int> sums;
        for (int x = 0; x < n_; x += t_)
            for (int y = 0; y < n_; y += t_) {
                const int row = state.placed[0][x];
                int sum = 0;
                for (int k = y; k < y + t_; ++k) sum += value(&lines_[0][row / 2 * n_], state.placed[1][k] ^ (row & 1));
                sums.push_back(sum);
            }
        if (!sums_seen_.insert(sums).second) return;
        forms_.push_back(state.placed[0]);
        forms_.back().insert(forms_.back().end(), state.placed[1].begin(), state.placed[1].end());
        if (forms_.size() == problem_.most) throw Enough();
    }

    const BlockProblem& problem_;
    const int n_, t_;
    const SignWeights weights_;
    Poll poll_;
    std::vector<Sum> lines_[2];
    std::set<std::vector<int>> sums_seen_;
    std::vector<Block> forms_;
};

inline std::vector<Block> block_forms(const BlockProblem& problem) { return BlockSearch(problem).run(); }

}  // namespace hadaloop
