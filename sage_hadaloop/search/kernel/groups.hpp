// Permutation groups on up to 256 points. GAP cannot run on a worker's thread, so this is here.
#pragma once
#include "words.hpp"

namespace hadaloop {

using Permutation = std::vector<std::uint8_t>;

inline Permutation identity_permutation(std::size_t degree) {
    Permutation p(degree);
    for (std::size_t x = 0; x < degree; ++x) p[x] = x;
    return p;
}

// First b, then a.
inline Permutation compose(const Permutation& a, Permutation b) {
    for (auto& x : b) x = a[x];
    return b;
}

inline Permutation inverse(const Permutation& p) {
    Permutation q(p.size());
    for (std::size_t x = 0; x < p.size(); ++x) q[p[x]] = x;
    return q;
}

// The Schreier-Sims algorithm, with the base 0, 1, 2, ...
class StabilizerChain {
public:
    explicit StabilizerChain(const std::vector<Permutation>& generators)
        : links_(generators.empty() ? 0 : generators[0].size()) {
        for (const Permutation& g : generators) add(0, g);
    }

    // For each k, elements that fix the points before k and take k to each other point of its orbit.
    std::vector<std::vector<Permutation>> transversals() const {
        std::vector<std::vector<Permutation>> all;
        for (const Link& link : links_) all.push_back(link.transversal);
        return all;
    }

private:
    struct Link {
        std::vector<Permutation> generators, transversal, inverses;
        std::array<std::uint16_t, 256> place = {};  // of an image in the transversal, from 1
    };

    bool contains(std::size_t k, Permutation g) const {
        for (; k < g.size(); ++k) {
            if (g[k] == k) continue;
            const int place = links_[k].place[g[k]];
            if (!place) return false;
            g = compose(links_[k].inverses[place - 1], std::move(g));
        }
        return true;
    }

    void add(std::size_t k, const Permutation& g) {
        if (contains(k, g)) return;
        links_[k].generators.push_back(g);
        const std::size_t known = links_[k].transversal.size();
        extend(k, g);
        for (std::size_t i = 0; i < known; ++i) extend(k, compose(g, links_[k].transversal[i]));
    }

    void extend(std::size_t k, const Permutation& g) {
        Link& link = links_[k];
        if (g[k] == k) return add(k + 1, g);
        if (link.place[g[k]]) return add(k + 1, compose(link.inverses[link.place[g[k]] - 1], g));
        link.transversal.push_back(g);
        link.inverses.push_back(inverse(g));
        link.place[g[k]] = link.transversal.size();
        for (const Permutation& s : link.generators) extend(k, compose(s, g));
    }

    std::vector<Link> links_;
};

inline std::vector<std::vector<Permutation>> transversals(const std::vector<Permutation>& group) {
    return StabilizerChain(group).transversals();
}

// Random elements, by product replacement.
class RandomElements {
public:
    RandomElements(const std::vector<Permutation>& generators, std::size_t degree)
        : pool_(generators), product_(identity_permutation(degree)) {
        pool_.resize(pool_.size() + 2, product_);
        for (std::size_t i = 0; i < 6 * pool_.size(); ++i) next();
    }

    const Permutation& next() {
        for (int repeat = 0; repeat < 3; ++repeat) {
            const std::size_t i = random_.below(pool_.size());
            const std::size_t j = (i + 1 + random_.below(pool_.size() - 1)) % pool_.size();
            pool_[i] = compose(pool_[j], std::move(pool_[i]));
            product_ = compose(pool_[i], std::move(product_));
        }
        return product_;
    }

private:
    std::vector<Permutation> pool_;
    Permutation product_;
    Random random_{0};
};

}  // namespace hadaloop
