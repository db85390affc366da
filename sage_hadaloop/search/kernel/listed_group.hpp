// A group whose action on vectors is small enough to list. An orbit's least vector stands for it.
#pragma once
#include <optional>
#include <string>
#include <unordered_map>

#include "groups.hpp"
#include "maps.hpp"
#include "poll.hpp"

namespace hadaloop {

using Value = std::int8_t;
constexpr std::size_t STABILIZER_SAMPLES = 12;

// How permutations of the points act on vectors. Entry j belongs to `points[j]`. A point x reads
// entry `codes[x] / 2`, negated if the code is odd.
struct Layout {
    std::vector<std::uint8_t> points;
    std::vector<std::uint16_t> codes;

    std::u16string sources(const Permutation& g) const {
        std::u16string list(points.size(), 0);
        for (std::size_t j = 0; j < points.size(); ++j) list[j] = codes[g[points[j]]];
        return list;
    }
};

class ListedGroup {
public:
    // Nothing, if there are more than `most` distinct actions.
    static std::optional<ListedGroup> of(const Layout& layout, const std::vector<Permutation>& generators,
                                         std::size_t most, Poll& poll) {
        if (generators.empty()) return {};
        ListedGroup group;
        group.length_ = layout.points.size();
        auto& elements = group.elements_;
        elements.push_back(identity_permutation(generators[0].size()));
        std::unordered_map<std::u16string, std::size_t> places{{layout.sources(elements[0]), 0}};
        const auto take = [&](Permutation g) {
            if (places.emplace(layout.sources(g), elements.size()).second) elements.push_back(std::move(g));
            poll.tick(64);
        };
        // Dimino's algorithm: each generator that is new adds whole cosets of the group so far.
        for (std::size_t k = 0; k < generators.size(); ++k)
            for (std::size_t start = 0, size = elements.size(); start < elements.size(); start += size)
                for (std::size_t i = 0; i <= k; ++i) {
                    const Permutation leader = compose(elements[start], generators[i]);
                    if (places.count(layout.sources(leader))) continue;
                    if (elements.size() + size > most) return {};
                    for (std::size_t h = 0; h < size; ++h) take(compose(elements[h], leader));
                }
        RandomElements random(generators, elements[0].size());
        for (std::size_t i = 0; i < STABILIZER_SAMPLES; ++i) {
            const Permutation& g = random.next();
            group.kernel_.push_back(compose(g, inverse(elements[places.at(layout.sources(g))])));
        }
        // In a random order, a few elements show that a vector is not the least.
        for (std::size_t i = elements.size(); i > 1; --i) std::swap(elements[i - 1], elements[group.random_.below(i)]);
        for (const Permutation& g : elements) group.sources_ += layout.sources(g);
        return group;
    }

    bool is_least(const Value* w) {
        Value both[2 * MAX_POINTS];
        for (std::size_t j = 0; j < length_; ++j) both[2 * j + 1] = -(both[2 * j] = w[j]);
        fixing_.clear();
        // Neighbours in the search are alike, so the element that last gave a smaller image is next.
        if (compare(w, both, witness_) < 0) return false;
        for (std::size_t g = 0; g < elements_.size(); ++g) {
            const int order = compare(w, both, g);
            if (!order) fixing_.push_back(g);
            if (order < 0) return witness_ = g, false;
        }
        return true;
    }

    // Random elements that fix the last vector that was least.
    std::vector<Permutation> stabilizer() {
        std::vector<Permutation> found;
        for (const Permutation& trivial : kernel_) {
            Permutation g = compose(trivial, elements_[fixing_[random_.below(fixing_.size())]]);
            if (std::find(found.begin(), found.end(), g) == found.end()) found.push_back(std::move(g));
        }
        return found;
    }

private:
    int compare(const Value* w, const Value* both, std::size_t g) const {
        const char16_t* sources = &sources_[g * length_];
        for (std::size_t j = 0; j < length_; ++j)
            if (const int difference = both[sources[j]] - w[j]) return difference;
        return 0;
    }

    std::size_t length_ = 0, witness_ = 0;
    std::vector<Permutation> elements_, kernel_;  // one for each action; and some that act trivially
    std::u16string sources_;
    std::vector<std::size_t> fixing_;
    Random random_{0};
};

}  // namespace hadaloop
