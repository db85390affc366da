// Orbits and stabilizers of vectors of small integers, under signed permutations.
#pragma once
#include <optional>

#include "listed_group.hpp"

namespace hadaloop {

class VectorOrbits {
public:
    VectorOrbits(const Layout& layout, const std::vector<Permutation>& group, std::size_t bytes,
                 Poll& poll)
        : layout_(layout), group_(group), length_(layout.points.size()),
          stride_((length_ + 7) / 8), capacity_(bytes / (16 * stride_ + 64)), poll_(poll) {
        for (const Permutation& g : group) {
            auto sources = layout.sources(g);
            if (std::find(sources_.begin(), sources_.end(), sources) != sources_.end() ||
                sources == layout.sources(identity_permutation(g.size())))
                continue;
            sources_.push_back(std::move(sources));
            inverses_.push_back(inverse(g));
        }
    }

    // Records the orbit of a wanted vector, and returns whether it is new. To stay within its memory it
    // may forget orbits or parts of one, which only repeats work.
    template <class Test>
    bool add(const Value* vector, Test is_wanted) {
        if (listed_ ? !listed_->is_least(vector) || !is_wanted() : !is_wanted()) return false;
        if (!listed_ && edges_.size() > capacity_) clear();
        Word key[MAX_POINTS / 8] = {};
        std::memcpy(key, vector, length_);
        // Listing the group pays once the orbits have cost as much. No least vector of an orbit
        // that is still to be met has passed by, since it would have brought in its orbit.
        if (!listed_ && edges_.size() >= 2 * listing_tried_) {
            listing_tried_ = edges_.size();
            listed_ = ListedGroup::of(layout_, group_, std::min(listing_tried_, MAX_LISTED), poll_);
            if (listed_ && !listed_->is_least(vector)) return false;
        }
        if (listed_) return slots_[locate(key)] == NONE;
        if (!insert(key, {NONE, 0})) return false;
        root_ = edges_.size() - 1;
        Value both[2 * MAX_POINTS];
        for (std::uint32_t node = root_; node < edges_.size() && node <= capacity_; ++node) {
            with_negatives(node, both);
            for (std::uint32_t g = 0; g < sources_.size(); ++g) {
                gather(both, sources_[g], key);
                insert(key, {node, g});
            }
            poll_.tick(4 * sources_.size());
        }
        return true;
    }

    // Random elements that fix the last new vector. Should they generate only a part of its
    // stabilizer, the search meets some orbits twice, and loses none.
    std::vector<Permutation> stabilizer() {
        if (listed_) return listed_->stabilizer();
        if (edges_.size() - root_ == 1) return group_;
        if (!random_) random_.emplace(group_, group_[0].size());
        std::vector<Permutation> found;
        Value both[2 * MAX_POINTS];
        with_negatives(root_, both);
        for (std::size_t i = 0; i < STABILIZER_SAMPLES; ++i) {
            Permutation g = random_->next();
            Word key[MAX_POINTS / 8] = {};
            gather(both, layout_.sources(g), key);
            std::uint32_t node = slots_[locate(key)];
            if (node == NONE || node < root_) continue;
            for (; node != root_; node = edges_[node].parent)
                g = compose(g, inverses_[edges_[node].generator]);
            if (std::find(found.begin(), found.end(), g) == found.end()) found.push_back(g);
        }
        return found;
    }

private:
    static constexpr std::uint32_t NONE = ~std::uint32_t{0};
    static constexpr std::size_t MAX_LISTED = 1 << 17;

    struct Edge {
        std::uint32_t parent, generator;
    };

    void with_negatives(std::size_t node, Value* both) const {
        const auto* vector = reinterpret_cast<const Value*>(&vectors_[node * stride_]);
        for (std::size_t j = 0; j < length_; ++j) both[2 * j + 1] = -(both[2 * j] = vector[j]);
    }

    static void gather(const Value* both, const std::u16string& sources, Word* key) {
        auto* out = reinterpret_cast<Value*>(key);
        for (auto source : sources) *out++ = both[source];
    }

    std::size_t locate(const Word* key) const {
        Word hash = 0;
        for (std::size_t i = 0; i < stride_; ++i) hash = scramble(hash + key[i]);
        const auto holds_key = [&](std::size_t node) {
            for (std::size_t i = 0; i < stride_; ++i)
                if (vectors_[node * stride_ + i] != key[i]) return false;
            return true;
        };
        std::size_t i = hash & (slots_.size() - 1);
        while (slots_[i] != NONE && !holds_key(slots_[i])) i = (i + 1) & (slots_.size() - 1);
        return i;
    }

    bool insert(const Word* key, Edge edge) {
        std::uint32_t& slot = slots_[locate(key)];
        if (slot != NONE) return false;
        slot = edges_.size();
        edges_.push_back(edge);
        vectors_.insert(vectors_.end(), key, key + stride_);
        if (2 * edges_.size() > slots_.size()) {
            slots_.assign(4 * slots_.size(), NONE);
            for (std::size_t i = 0; i < edges_.size(); ++i) slots_[locate(&vectors_[i * stride_])] = i;
        }
        return true;
    }

    void clear() {
        vectors_.clear();
        edges_.clear();
        std::fill(slots_.begin(), slots_.end(), NONE);
    }

    const Layout& layout_;
    const std::vector<Permutation>& group_;
    const std::size_t length_, stride_, capacity_;
    Poll& poll_;
    std::vector<std::u16string> sources_;
    std::vector<Permutation> inverses_;
    std::optional<RandomElements> random_;
    std::vector<Word> vectors_;
    std::vector<Edge> edges_;
    std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(256, NONE);
    std::uint32_t root_ = 0;
    std::size_t listing_tried_ = 16;
    std::optional<ListedGroup> listed_;
};

}  // namespace hadaloop
