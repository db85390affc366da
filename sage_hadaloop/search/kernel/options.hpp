// The ways to fill a block of unknowns with a given sum.
#pragma once
#include <map>
#include <set>

#include "level.hpp"

namespace hadaloop {

struct Options {
    int split = 1;
    std::vector<Value> values;  // `split` for each option, in lexicographic order
    std::vector<int> norms;
    int least_norm = 0;
    // The distinct first and second halves of the options' free coordinates, and the two of each option.
    std::vector<Value> halves[2];
    std::vector<std::uint32_t> half_of[2];

    std::size_t size() const { return norms.size(); }
    const Value* operator[](std::size_t option) const { return &values[option * split]; }
    int half_start(int half) const { return half * std::max(split - 1, 1) / 2; }  // and with 2, the end

    void add(const Value* option, int norm) {
        values.insert(values.end(), option, option + split);
        least_norm = norms.empty() ? norm : std::min(least_norm, norm);
        norms.push_back(norm);
        for (int h = 0; h < 2; ++h) {
            const std::vector<Value> half(option + half_start(h), option + half_start(h + 1));
            const auto [place, is_new] = places_[h].emplace(half, places_[h].size());
            if (is_new) halves[h].insert(halves[h].end(), half.begin(), half.end());
            half_of[h].push_back(place->second);
        }
    }

    std::size_t half_count(int half) const { return places_[half].size(); }

    template <class Keep>
    Options filtered(Keep keep) const {
        Options kept;
        kept.split = split;
        for (std::size_t o = 0; o < size(); ++o)
            if (keep(o)) kept.add((*this)[o], norms[o]);
        return kept;
    }

private:
    std::map<std::vector<Value>, std::uint32_t> places_[2];
};

// With `sum` null, the block is one unknown with any value.
inline Options list_options(const Level& level, const Value* sum, Poll& poll) {
    Options options;
    options.split = level.split;
    std::vector<Value> option(level.split);
    const auto fill = [&](auto& self, int place, int rest, int norm) -> void {
        poll.tick(4);
        if (norm > level.norm || (sum && std::abs(rest) > (level.split - place) * level.bound)) return;
        if (place == level.split) return options.add(option.data(), norm);
        for (int value = -level.bound; value <= level.bound; value += 2) {
            option[place] = value;
            self(self, place + 1, rest - value, norm + value * value);
        }
    };
    fill(fill, 0, sum ? *sum : 0, 0);
    return options;
}

// For each block, the signed permutations of its unknowns by those elements of the group that fix
// all earlier unknowns. Any solution has an image in which every block is least under these.
inline std::vector<std::set<Permutation>> block_symmetries(const Level& level,
                                                           const std::vector<Permutation>& group) {
    std::vector<Permutation> on_cells;
    for (const Permutation& g : group) {
        on_cells.emplace_back();
        for (auto source : level.layout.sources(g))
            for (int negated : {0, 1}) on_cells.back().push_back(source ^ negated);
    }
    const auto chain = transversals(on_cells);
    const std::size_t width = 2 * level.split;
    std::vector<std::set<Permutation>> symmetries(level.blocks());
    for (std::size_t start = 0; start < chain.size(); start += width) {
        std::vector<Permutation> generators, queue{identity_permutation(width)};
        for (std::size_t k = start; k < start + width; ++k)
            for (const Permutation& g : chain[k]) {
                if (g[start] >= start + width) continue;
                generators.emplace_back(&g[start], &g[start] + width);
                for (auto& x : generators.back()) x -= start;
            }
        for (std::size_t i = 0; i < queue.size(); ++i)
            for (const Permutation& g : generators)
                if (auto h = compose(g, queue[i]); symmetries[start / width].insert(h).second)
                    queue.push_back(std::move(h));
    }
    return symmetries;
}

inline bool is_least(const Value* option, int split, const std::set<Permutation>& symmetries) {
    for (const Permutation& g : symmetries)
        for (int j = 0; j < split; ++j) {
            const int image = g[2 * j] & 1 ? -option[g[2 * j] / 2] : option[g[2 * j] / 2];
            if (image < option[j]) return false;
            if (image > option[j]) break;
        }
    return true;
}

}  // namespace hadaloop
