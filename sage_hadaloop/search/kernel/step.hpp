// One step of lifting: all candidates with given block sums that meet the additive equations.
//
// The blocks fall into two sides. Some combinations of the equations have no products across the
// sides: exactly, or modulo 4 and the prime of the step. So one side is hashed by those, and the
// other looks itself up.
#pragma once
#include <functional>
#include <memory>

#include "side.hpp"

namespace hadaloop {

class Step {
public:
    // For unknowns that are signs, a candidate's label is its word. Otherwise see `decode`.
    using Visit = std::function<void(Wide)>;

    Step(const Level& level, bool labels_are_words, int isa, std::size_t bytes, Poll& poll)
        : level_(level), labels_are_words_(labels_are_words), isa_(isa),
          capacity_(std::clamp<std::size_t>(bytes / 128, 16, 1 << 24)), poll_(poll),
          halvings_(level.halvings.size()), chosen_(level.blocks()), own_options_(level.blocks()),
          labels_(level.blocks()), reference_(level.cells) {}

    // Sets the sums, and returns about how many choices the larger side has.
    double prepare(const Value* sums) {
        for (int b = 0; b < level_.blocks(); ++b) {
            const int sum = sums ? sums[b] : 0;
            if (!options_.count(sum)) options_[sum] = list_options(level_, sums ? sums + b : nullptr, poll_);
            chosen_[b] = &options_[sum];
        }
        return balance();
    }

    // Keeps enough of the candidates to meet every orbit of a group that fixes the sums.
    void reduce(const std::vector<Permutation>& group) {
        const auto symmetries = block_symmetries(level_, group);
        for (int b = 0; b < level_.blocks(); ++b) {
            if (symmetries[b].size() < 2) continue;
            restrict(b, [&](std::size_t o) {
                poll_.tick(16);
                return is_least((*chosen_[b])[o], level_.split, symmetries[b]);
            });
        }
        balance();
    }

    // Keeps one share of the candidates, by thinning the widest block of the larger side.
    void share(Word part, Word parts) {
        int widest = -1;
        for (int b = 0; b < level_.blocks(); ++b)
            if (side_of(b) != stored_ && (widest < 0 || chosen_[b]->size() > chosen_[widest]->size()))
                widest = b;
        restrict(std::max(widest, 0), [&](std::size_t o) { return o % parts == part; });
    }

    void solve(const Visit& visit) {
        int slack = level_.norm;
        for (int b = 0; b < level_.blocks(); ++b) {
            if (!chosen_[b]->size()) return;
            slack -= chosen_[b]->least_norm;
            std::copy_n((*chosen_[b])[0], level_.split, &reference_[b * level_.split]);
        }
        if (slack < 0) return;
        if (!halvings_[number_]) halvings_[number_] = std::make_unique<Halving>(level_, number_);
        const Halving& halving = *halvings_[number_];
        assign_labels();
        const auto look_up = [&] { dispatch(isa_, [&] { match(halving, visit); }); };
        const std::function<void()> flush = look_up;
        entries_.clear();
        dispatch(isa_, [&] {
            for (int s = 0; s < 2; ++s)
                sides_[s].start(level_, halving, level_.halvings[number_], s, s != stored_ || halving.rounded, reference_.data(), slack, poll_);
            // Moving the stored side away from the reference must make up for the other's defect.
            total_.v = halving.keys.target.v + sides_[stored_].first_key().v;
            sides_[stored_].for_each(poll_, [&](const Key& key, Wide label) {
                entries_.push_back({label ^ fixed_label_, halving.hash(key), 0});
                if (entries_.size() == capacity_) flush();
            });
        });
        if (!entries_.empty()) flush();
    }

    void decode(Wide label, Value* w) const {
        std::copy(reference_.begin(), reference_.end(), w);
        for (const Side& side : sides_)
            for (const FreeBlock& block : side.blocks) {
                const int bits = bits_for(*block.options);
                const Value* option = (*block.options)[Word(label) & ((Word{1} << bits) - 1)];
                for (int i = 0; i < level_.split; ++i) w[block.start + i] = option[i];
                label >>= bits;
            }
    }

private:
    static constexpr std::uint32_t NONE = ~std::uint32_t{0};

    struct Entry {
        Wide label;
        Word hash;
        std::uint32_t next;
    };

    static int bits_for(const Options& options) { return 64 - __builtin_clzll(options.size() - 1); }
    int side_of(int block) const { return level_.halvings[number_][block]; }

    template <class Keep>
    void restrict(int block, Keep keep) {
        own_options_[block] = chosen_[block]->filtered(keep);
        chosen_[block] = &own_options_[block];
    }

    // Chooses the halving whose larger side is smallest.
    double balance() {
        double best = INFINITY;
        for (std::size_t h = 0; h < level_.halvings.size(); ++h) {
            double sizes[2] = {1, 1};
            for (int b = 0; b < level_.blocks(); ++b) sizes[level_.halvings[h][b]] *= chosen_[b]->size();
            if (const double larger = std::max(sizes[0], sizes[1]); 1.5 * larger < best)
                best = larger, number_ = h, stored_ = sizes[1] < sizes[0];
        }
        return best;
    }

    Wide word_of(int start, const Value* option) const {
        Wide word = 0;
        for (int i = 0; i < level_.split; ++i) {
            const int point = level_.layout.points[start + i];
            word |= Wide((option[i] < 0) ^ (point & 1)) << point / 2;
        }
        return word;
    }

    void assign_labels() {
        fixed_label_ = 0;
        int shift = 0;
        for (int s = 0; s < 2; ++s) {
            sides_[s].blocks.clear();
            sides_[s].size = 1;
            for (int b = 0; b < level_.blocks(); ++b) {
                const Options& options = *chosen_[b];
                const int start = b * level_.split;
                if (side_of(b) != s) continue;
                if (options.size() == 1) {
                    if (labels_are_words_) fixed_label_ ^= word_of(start, options[0]);
                    continue;
                }
                if (!labels_are_words_ && shift + bits_for(options) > 128)
                    throw std::length_error("a step of the lifting has too many choices");
                labels_[b].resize(options.size());
                for (std::size_t o = 0; o < options.size(); ++o)
                    labels_[b][o] = labels_are_words_ ? word_of(start, options[o]) : Wide(o) << shift;
                shift += bits_for(options);
                sides_[s].blocks.push_back({start, &options, labels_[b].data()});
                sides_[s].size *= options.size();
            }
        }
    }

    // Looks up every choice of the other side among the stored ones, and forgets those.
    void match(const Halving& halving, const Visit& visit) {
        const int bits = 68 - (entries_.size() > 4096) * 2 - __builtin_clzll(entries_.size());
        const auto slot = [&](Word hash) { return hash * 0x9e3779b97f4a7c15ULL >> (64 - bits); };
        heads_.assign(std::size_t{1} << bits, NONE);
        for (std::uint32_t i = 0; i < entries_.size(); ++i)
            entries_[i].next = std::exchange(heads_[slot(entries_[i].hash)], i);
        sides_[1 - stored_].for_each(poll_, [&](const Key& key, Wide label) {
            const Word hash = halving.hash({total_.v - key.v});
            for (std::uint32_t i = heads_[slot(hash)]; i != NONE; i = entries_[i].next) {
                poll_.tick(1);
                if (entries_[i].hash == hash) visit(entries_[i].label ^ label);
            }
        });
        entries_.clear();
    }

    const Level& level_;
    const bool labels_are_words_;
    const int isa_;
    const std::size_t capacity_;
    Poll& poll_;
    std::vector<std::unique_ptr<Halving>> halvings_;
    std::map<int, Options> options_;
    std::vector<const Options*> chosen_;
    std::vector<Options> own_options_;
    std::vector<std::vector<Wide>> labels_;
    std::vector<Value> reference_;
    int number_ = 0, stored_ = 0;
    Wide fixed_label_ = 0;
    Key total_;
    Side sides_[2];
    std::vector<Entry> entries_;
    std::vector<std::uint32_t> heads_;
};

}  // namespace hadaloop
