// Lists the choices for the blocks on one side of a halving, each with its key.
#pragma once
#include "options.hpp"

namespace hadaloop {

// A block with several options. The labels of the chosen options add up to a candidate's label.
struct FreeBlock {
    int start;
    const Options* options;
    const Wide* labels;
};

// The value of a form as the free blocks are filled in, one after another.
template <class L>
class Evaluation {
public:
    // `rest` holds the other coordinates. Without `with_constant`, their own terms are left out.
    void start(const LaneForm<L>& form, const Level& level, const std::vector<FreeBlock>& blocks,
               const Value* rest, const L& offset, bool with_constant, Poll& poll) {
        const int m = level.cells, p = freedom_ = level.freedom(), free = free_ = blocks.size() * p;
        values_.assign(blocks.size() + 1, offset);
        slopes_.resize(std::max<std::size_t>(slopes_.size(), (blocks.size() + 1) * free));
        products_.resize(std::max<std::size_t>(products_.size(), free * free));
        int used[MAX_ORDER + 1], factors[MAX_ORDER + 1], cell[MAX_ORDER], count = 0;
        for (int i = 0; i < m; ++i) used[count] = i, factors[count] = rest[i], count += rest[i] != 0;
        const auto row_sum = [&](int i, int from) {
            const L* row = &form.products[i * m];
            L sum;
#pragma GCC unroll 4
            for (int k = from; k < count; ++k) sum.add(row[used[k]], factors[k]);
            return sum;
        };
        for (int k = 0; with_constant && k < count; ++k) values_[0].add(row_sum(used[k], k), factors[k]);
        for (std::size_t b = 0; b < blocks.size(); ++b) std::iota(cell + b * p, cell + b * p + p, blocks[b].start);
        for (int i = 0; i < free; ++i) {
            slopes_[i] = row_sum(cell[i], 0);
            for (int j = i; j < free; ++j) products_[i * free + j] = form.products[cell[i] * m + cell[j]];
        }
        own_.resize(std::max(own_.size(), blocks.size()));
        for (std::size_t b = 0; b < blocks.size(); ++b) {
            const Options& options = *blocks[b].options;
            own_[b].resize(options.size());
            for (std::size_t o = 0; o < options.size(); ++o) {
                L sum;
                for (int i = 0; i < p; ++i)
                    for (int j = i; j < p; ++j)
                        sum.add(products_[(b * p + i) * free + b * p + j], options[o][i] * options[o][j]);
                own_[b][o] = sum;
                poll.tick(p);
            }
        }
    }

    const L& before(int depth) const { return values_[depth]; }
    const L& own(int depth, std::size_t option) const { return own_[depth][option]; }
    const L* slopes(int depth) const { return &slopes_[depth * free_ + depth * freedom_]; }

    // SINGLE promises that a block has one free coordinate, which spares the inner loops.
    template <bool SINGLE = false>
    L after(int depth, std::size_t option, const Value* x) const {
        L sum{before(depth).v + own(depth, option).v};
        for (int i = 0; i < (SINGLE ? 1 : freedom_); ++i) sum.add(slopes(depth)[i], x[i]);
        return sum;
    }

    template <bool SINGLE = false>
    void choose(int depth, std::size_t option, const Value* x) {
        const int p = SINGLE ? 1 : freedom_, free = free_, first = x[0];
        values_[depth + 1] = after<SINGLE>(depth, option, x);
        L* slopes = &slopes_[depth * free];
        const L* products = &products_[depth * p * free];
        for (int j = (depth + 1) * p; j < free; ++j) {
            L slope = slopes[j];
            slope.add(products[j], first);
            for (int i = 1; i < p; ++i) slope.add(products[i * free + j], x[i]);
            slopes[free + j] = slope;
        }
    }

private:
    int freedom_ = 0, free_ = 0;
    std::vector<L> values_, slopes_, products_;
    std::vector<std::vector<L>> own_;
};

class Side {
public:
    std::vector<FreeBlock> blocks;
    double size = 1;  // the number of choices

    // `reference` is some choice for all blocks. The keys keep the other side at it; the bounds
    // see this side alone. `slack` is how far the norm may exceed its least value.
    void start(const Level& level, const Halving& halving, const std::vector<std::uint8_t>& sides,
               int side, bool with_constant, const Value* reference, int slack, Poll& poll) {
        halving_ = &halving;
        slack_ = slack;
        bounded_ = halving.bounded && size > 4096;
        single_ = level.freedom() == 1;
        Value rest[MAX_ORDER];
        std::copy_n(reference, level.cells, rest);
        for (Value* block = rest; block < rest + level.cells; block += level.split)
            block[level.split - 1] = std::accumulate(block, block + level.split, 0);
        for (const FreeBlock& block : blocks) std::fill_n(rest + block.start, level.freedom(), 0);
        keys_.start(halving.keys, level, blocks, rest, Key(), with_constant, poll);
        if (!bounded_) return;
        for (int i = 0; i < level.cells; ++i) rest[i] *= sides[i / level.split] == side;
        powers_.start(halving.powers, level, blocks, rest, halving.power_offset, true, poll);
    }

    // The key of the first option of every block.
    Key first_key() {
        for (std::size_t depth = 0; depth < blocks.size(); ++depth)
            keys_.choose(depth, 0, (*blocks[depth].options)[0]);
        return keys_.before(blocks.size());
    }

    template <class Visit>
    void for_each(Poll& poll, Visit visit) {
        single_ ? walk<true>(poll, visit) : walk<false>(poll, visit);
    }

private:
    template <bool SINGLE, class Visit>
    void walk(Poll& poll, Visit& visit) {
        const int last = static_cast<int>(blocks.size()) - 1;
        if (last < 0) return visit(keys_.before(0), Wide{0});
        std::size_t next[MAX_ORDER + 1];
        int slack[MAX_ORDER + 1];
        Wide label[MAX_ORDER + 1];
        next[0] = label[0] = 0, slack[0] = slack_;
        for (int depth = 0; depth >= 0;) {
            const Options& options = *blocks[depth].options;
            if (depth == last) {
                if (bounded_) {
                    finish_bounded(label[last], visit);
                } else {
                    for (std::size_t o = 0; o < options.size(); ++o)
                        if (options.norms[o] - options.least_norm <= slack[last])
                            visit(keys_.after<SINGLE>(last, o, options[o]), label[last] ^ blocks[last].labels[o]);
                }
                poll.tick(options.size());
            }
            if (depth == last || next[depth] == options.size()) {
                --depth;
                continue;
            }
            const std::size_t o = next[depth]++;
            slack[depth + 1] = slack[depth] - (options.norms[o] - options.least_norm);
            if (slack[depth + 1] < 0) continue;
            keys_.choose<SINGLE>(depth, o, options[o]);
            if (bounded_) powers_.choose<SINGLE>(depth, o, options[o]);
            label[depth + 1] = label[depth] ^ blocks[depth].labels[o];
            next[++depth] = 0;
        }
    }

    // Most choices break a bound, so that test takes its linear part from two short tables.
    template <class Visit>
    void finish_bounded(Wide label, Visit& visit) {
        const int last = blocks.size() - 1;
        const Options& options = *blocks[last].options;
        for (int h = 0; h < 2; ++h) {
            const int start = options.half_start(h), length = options.half_start(h + 1) - start;
            tables_[h].resize(options.half_count(h));
            for (std::size_t k = 0; k < tables_[h].size(); ++k) {
                Power sum = h ? Power() : powers_.before(last);
                for (int i = 0; i < length; ++i)
                    sum.add(powers_.slopes(last)[start + i], options.halves[h][k * length + i]);
                tables_[h][k] = sum;
            }
        }
        const Power *own = &powers_.own(last, 0), *left = tables_[0].data(), *right = tables_[1].data();
        const std::uint32_t *l = options.half_of[0].data(), *r = options.half_of[1].data();
        const Power limit = halving_->power_limit;
        for (std::size_t o = 0, count = options.size(); o < count; ++o) {
            if (is_at_most(own[o].v + left[l[o]].v + right[r[o]].v, limit.v))
                visit(keys_.after(last, o, options[o]), label ^ blocks[last].labels[o]);
        }
    }

    const Halving* halving_ = nullptr;
    int slack_ = 0;
    bool bounded_ = false, single_ = false;
    Evaluation<Key> keys_;
    Evaluation<Power> powers_;
    std::vector<Power> tables_[2];
};

}  // namespace hadaloop
