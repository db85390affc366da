// Equivalences, automorphisms and canonical forms of Hadamard matrices, by triples of rows.
//
// An equivalence takes a base pair of rows to some pair, and any triple through that pair is then the
// image of a triple through the base. So one triple for each pair decides. Hashes only rule out: they
// are invariants, and whatever they let pass is compared on the entries.
#pragma once
#include <map>
#include <unordered_map>
#include <utility>

#include "subtree.hpp"

namespace hadaloop::triples {

struct Job {
    int order = 0, isa = 0;
    double seconds = 0;
    int (*should_stop)() = nullptr;
};

struct Side {
    Side(const Word* words, const Job& job, Poll& poll) : matrix(words, job.order, job.isa, poll) {}

    Subtree search(const Root& root) { return {matrix, generators, root, matrix.root(root)}; }
    Orbits fixing(std::vector<int> rows) const { return {generators, matrix.n, ROWS, std::move(rows)}; }

    SignMatrix matrix;
    std::vector<Map> generators;  // of the automorphisms that are known
};

// Row 0, a second row, and the third rows by their profiles. Closed triples serve only if all are.
struct Base {
    explicit Base(SignMatrix& matrix) : takes_closed(matrix.is_linear()), closed(matrix.n) {
        constexpr int TRIED = 8;
        std::vector<int> rows(matrix.n);
        std::vector<Hash> profiles(matrix.n);
        std::iota(rows.begin(), rows.end(), 0);
        for (int row = 1; row < matrix.n && (thirds.empty() || (row <= TRIED && 4 * closed > matrix.n));
             ++row) {
            matrix.profiles(0, row, rows.data(), matrix.n, profiles.data());
            std::unordered_map<Hash, std::vector<int>> found;
            int count = 0;
            for (int third = 1; third < matrix.n; ++third) {
                if (third == row) continue;
                if (!takes_closed && matrix.is_closed(profiles[third]))
                    ++count;
                else
                    found[profiles[third]].push_back(third);
            }
            if (count < closed) second = row, closed = count, thirds = std::move(found);
        }
        if (thirds.empty()) throw std::logic_error("no triple of rows is open");
    }

    bool takes_closed;
    int second = 1, closed;  // the number of closed triples through the pair
    std::unordered_map<Hash, std::vector<int>> thirds;
};

// Seeks the images of the base of `source` among the pairs of `target`, which may be the same side.
class Scan {
public:
    Scan(Side& source, Side& target)
        : base(source.matrix),
          source_(source),
          target_(target),
          n_(source.matrix.n),
          is_ruled_out_(std::size_t(n_) * n_),
          thirds_(source.fixing({0, base.second})),
          rows_(target.fixing({})) {}

    const Base base;

    // Returns an equivalence that takes row 0 to this row. Automorphisms go to their list instead.
    std::optional<Map> through(int row) {
        Orbits seconds = target_.fixing({row});
        for (int second = 0; second < n_ && rows_.least(row) == row; ++second) {
            if (second == row || is_ruled_out_[row * n_ + second] || seconds.least(second) != second)
                continue;
            if (&source_ == &target_ && row == 0 && second == base.second) continue;
            if (const int third = third_for(row, second); third >= 0) {
                if (auto found = match({{row, second, third}, true})) return found;
            }
        }
        return std::nullopt;
    }

private:
    struct Seen {
        Side* side;
        Root root;
        std::optional<Leaf> leaf;
        bool is_base;
    };

    void rule_out(int a, int b) { is_ruled_out_[a * n_ + b] = is_ruled_out_[b * n_ + a] = true; }

    // Returns the third row of a triple whose profile the base has, or -1. Rows that add up to 0 modulo
    // n share their triple, so that one profile rules out three pairs.
    int third_for(int a, int b) {
        int third = (2 * n_ - a - b) % n_;
        for (int closed = 0; closed <= base.closed; third = (third + 1) % n_) {
            if (third == a || third == b) continue;
            const Hash profile = target_.matrix.profile(a, b, third);
            if (base.thirds.count(profile) != 0) return load(profile), third;
            if (!target_.matrix.is_closed(profile)) {
                rule_out(a, third), rule_out(b, third);
                break;
            }
            ++closed;
        }
        return rule_out(a, b), -1;
    }

    void load(Hash profile) {
        if (std::exchange(is_loaded_[profile], true)) return;
        for (const int third : base.thirds.at(profile)) {
            if (thirds_.least(third) != third) continue;
            const Root root{{0, base.second, third}, true};
            seen_[source_.matrix.root(root).trace].push_back({&source_, root, std::nullopt, true});
        }
    }

    // A triple that matches no base triple may still match an earlier one, and so give an automorphism.
    std::optional<Map> match(const Root& root) {
        const Colouring node = target_.matrix.root(root);
        std::vector<Seen>& alike = seen_[node.trace];
        std::optional<Leaf> leaf;
        if (!alike.empty()) leaf = Subtree(target_.matrix, target_.generators, root, node).best;
        for (Seen& other : alike) {
            if (other.is_base && thirds_.least(other.root.rows[2]) != other.root.rows[2]) continue;
            if (!other.leaf) other.leaf = other.side->search(other.root).best;
            if (!leaf || other.leaf->form != leaf->form) continue;
            if (other.side != &target_) return between(*other.leaf, *leaf);
            target_.generators.push_back(between(*other.leaf, *leaf));
            return std::nullopt;
        }
        alike.push_back({&target_, root, std::move(leaf), false});
        return std::nullopt;
    }

    Side &source_, &target_;
    int n_;
    std::vector<bool> is_ruled_out_;
    Orbits thirds_, rows_;
    std::unordered_map<Hash, bool> is_loaded_;
    std::unordered_map<Word, std::vector<Seen>> seen_;
};

// Completes the generators, from the smallest stabilizer up. Returns the factors of the order, without -1.
inline std::vector<int> find_group(Side& side) {
    Scan scan(side, side);
    const int second = scan.base.second;
    const std::vector<int>* rarest = nullptr;
    for (const auto& [profile, thirds] : scan.base.thirds) {
        if (rarest == nullptr ||
            std::pair(thirds.size(), thirds[0]) < std::pair(rarest->size(), (*rarest)[0]))
            rarest = &thirds;
    }
    if (rarest == nullptr) return {};
    const Subtree first = side.search({{0, second, rarest->front()}, true});
    Orbits thirds = side.fixing({0, second});
    for (const int third : *rarest) {
        if (third == rarest->front() || thirds.least(third) != third) continue;
        const Root root{{0, second, third}, true};
        const Colouring node = side.matrix.root(root);
        if (node.trace != first.best.traces[0]) continue;
        const Leaf leaf = Subtree(side.matrix, side.generators, root, node).best;
        if (leaf.form == first.best.form) side.generators.push_back(between(first.best, leaf));
    }
    for (int row = 0; row < side.matrix.n; ++row) scan.through(row);
    std::vector<int> factors = first.orbit_lengths;
    factors.insert(factors.end(), {thirds.length(rarest->front()), side.fixing({0}).length(second),
                                   side.fixing({}).length(0)});
    return factors;
}

struct Group {
    std::vector<Map> generators;
    std::vector<int> factors;
};

inline bool is_hadamard(const Word* words, const Job& job) {
    Poll poll(job.should_stop);
    return SignMatrix(words, job.order, job.isa, poll).is_hadamard();
}

inline Group automorphisms(const Word* words, const Job& job) {
    Poll poll(job.should_stop, job.seconds);
    Side side(words, job, poll);
    std::vector<int> factors = find_group(side);
    return {std::move(side.generators), std::move(factors)};
}

// Returns for each line of the first matrix its signed image in the second, or nothing.
inline Map equivalence(const Word* first, const Word* second, const Job& job) {
    Poll poll(job.should_stop, job.seconds);
    Side source(first, job, poll), target(second, job, poll);
    if (source.matrix.is_linear() != target.matrix.is_linear()) return {};
    Scan scan(source, target);
    for (int row = 0; row < job.order; ++row) {
        if (auto found = scan.through(row)) return *found;
        // Closed triples make pairs costly, and come with much symmetry.
        if (row == 0 && scan.base.closed > 0) find_group(target);
    }
    return {};
}

// The least leaf below the triples of one profile, which is chosen alike for equivalent matrices.
class Canonical {
public:
    Canonical(Side& side, double most_triples)
        : side_(side), n_(side.matrix.n), takes_closed_(side.matrix.is_linear()) {
        if (n_ > MOST_ORDER_COUNTED) find_group(side);
        std::size_t count = 0;
        each_pair([&](int /*a*/, int /*b*/, const std::vector<int>& thirds) { count += thirds.size(); });
        triples = double(count);
        if (triples <= most_triples)
            choose(n_ > MOST_ORDER_COUNTED ? with_least_profile() : with_rarest_colours(count));
    }

    double triples = 0;  // that are examined. If they are too many, there is no leaf
    Leaf best;

private:
    // Small matrices have few profiles, so that the least may be very common.
    static constexpr int MOST_ORDER_COUNTED = 64;
    using Triple = std::array<int, 3>;

    // Visits increasing triples, among them the least of every orbit of the known automorphisms.
    template <class Visit>
    void each_pair(Visit visit) {
        Orbits rows = side_.fixing({});
        std::vector<int> thirds;
        for (int a = 0; a < n_; ++a) {
            if (rows.least(a) != a) continue;
            Orbits seconds = side_.fixing({a});
            for (int b = a + 1; b < n_; ++b) {
                if (rows.least(b) < a || seconds.least(b) != b) continue;
                thirds.resize(n_ - b - 1);
                std::iota(thirds.begin(), thirds.end(), b + 1);
                if (!side_.generators.empty()) {
                    Orbits last = side_.fixing({a, b});
                    const auto is_later = [&](int c) {
                        return rows.least(c) < a || seconds.least(c) < b || last.least(c) != c;
                    };
                    thirds.erase(std::remove_if(thirds.begin(), thirds.end(), is_later), thirds.end());
                }
                visit(a, b, thirds);
            }
        }
    }

    template <class Visit>
    void each_profile(Visit visit) {
        std::vector<Hash> found(n_);
        each_pair([&](int a, int b, const std::vector<int>& thirds) {
            side_.matrix.profiles(a, b, thirds.data(), int(thirds.size()), found.data());
            for (std::size_t k = 0; k < thirds.size(); ++k) {
                if (takes_closed_ || !side_.matrix.is_closed(found[k]))
                    visit(found[k], Triple{a, b, thirds[k]});
            }
        });
    }

    std::vector<Triple> with_least_profile() {
        std::vector<Triple> chosen;
        Hash least = ~Hash{0};
        each_profile([&](Hash profile, const Triple& triple) {
            if (profile < least) least = profile, chosen.clear();
            if (profile == least) chosen.push_back(triple);
        });
        return chosen;
    }

    // Rare profiles belong to special triples, which refinement makes little of. So they only colour the
    // pairs, and those colours single out a few triples of the commonest profile.
    std::vector<Triple> with_rarest_colours(std::size_t count) {
        constexpr int SHIFT = 20;  // hashes that agree in the bits above it are counted together
        const auto mixed = [](Hash x) { return Hash(scramble(Word{x} + 1)); };
        std::vector<std::pair<Hash, Triple>> listed;
        std::vector<Hash> pairs(std::size_t(n_) * n_), rows(n_);
        std::vector<int> counts(1 << (32 - SHIFT));
        listed.reserve(count);
        each_profile([&](Hash profile, const Triple& t) {
            listed.emplace_back(profile >> SHIFT, t), ++counts[profile >> SHIFT];
            pairs[t[0] * n_ + t[1]] += profile, pairs[t[0] * n_ + t[2]] += profile,
                pairs[t[1] * n_ + t[2]] += profile;
        });
        for (int a = 0; a < n_; ++a) {
            for (int b = a + 1; b < n_; ++b) {
                const Hash colour = pairs[a * n_ + b] = mixed(pairs[a * n_ + b]);
                rows[a] += colour, rows[b] += colour;
            }
        }
        for (int a = 0; a < n_; ++a) {
            for (int b = a + 1; b < n_; ++b)
                pairs[a * n_ + b] = pairs[b * n_ + a] =
                    mixed(pairs[a * n_ + b] + mixed(rows[a]) + mixed(rows[b]));
        }
        const Hash commonest = std::max_element(counts.begin(), counts.end()) - counts.begin();
        const auto kind = [&](const Triple& t) {
            return (pairs[t[0] * n_ + t[1]] + pairs[t[0] * n_ + t[2]] + pairs[t[1] * n_ + t[2]]) >> SHIFT;
        };
        std::fill(counts.begin(), counts.end(), 0);
        for (const auto& [profile, triple] : listed) counts[kind(triple)] += int(profile == commonest);
        const auto is_rarer = [](int a, int b) { return unsigned(a - 1) < unsigned(b - 1); };
        const Hash rarest = std::min_element(counts.begin(), counts.end(), is_rarer) - counts.begin();
        std::vector<Triple> chosen;
        for (const auto& [profile, triple] : listed) {
            if (profile == commonest && kind(triple) == rarest) chosen.push_back(triple);
        }
        side_.matrix.pair_colours = std::move(pairs);
        return chosen;
    }

    void choose(const std::vector<Triple>& chosen) {
        std::map<std::vector<int>, Orbits> stabilizers;
        const auto is_least = [&](const Triple& triple, int k) {
            const std::vector<int> fixed(triple.begin(), triple.begin() + k);
            return stabilizers.try_emplace(fixed, side_.generators, n_, ROWS, fixed)
                       .first->second.least(triple[k]) == triple[k];
        };
        for (const Triple& triple : chosen) {
            if (!side_.generators.empty() &&
                !(is_least(triple, 0) && is_least(triple, 1) && is_least(triple, 2)))
                continue;
            const Root root{triple, false};
            const Colouring node = side_.matrix.root(root);
            if (!best.traces.empty() && node.trace > best.traces[0]) continue;
            Leaf leaf = std::move(Subtree(side_.matrix, side_.generators, root, node).best);
            if (leaf.form == best.form) side_.generators.push_back(between(best, leaf));
            if (best.traces.empty() || leaf < best) best = std::move(leaf);
        }
    }

    Side& side_;
    int n_;
    bool takes_closed_;
};

// `triples` is set to the number to examine. If that exceeds it, the leaf is empty.
inline Leaf canonical_leaf(const Word* words, const Job& job, double& triples) {
    Poll poll(job.should_stop, job.seconds);
    Side side(words, job, poll);
    Canonical found(side, triples);
    triples = found.triples;
    return std::move(found.best);
}

// Replaces each Hadamard matrix of a stack by its canonical form, and marks it.
inline void canonize(Word* stack, std::size_t count, const Job& job, std::uint8_t* is_done) {
    Poll poll(job.should_stop, job.seconds);
    const std::size_t size = std::size_t(job.order) * limbs_for(job.order);
    for (std::size_t k = 0; k < count; ++k) {
        Side side(stack + k * size, job, poll);
        is_done[k] = std::uint8_t(side.matrix.is_hadamard());
        if (is_done[k] != 0) std::copy_n(Canonical(side, 1e300).best.form.begin(), size, stack + k * size);
    }
}

// Adds up, for each distance, the rows that have it from a product through each weighted pair.
inline void count_distances(const Word* words, const Job& job, const std::vector<std::vector<int>>& pairs,
                            Word* counts) {
    Poll poll(job.should_stop, job.seconds);
    SignMatrix matrix(words, job.order, job.isa, poll);
    for (const std::vector<int>& pair : pairs) {
        for (int third = 0; third < job.order; ++third) {
            if (third == pair[0] || third == pair[1]) continue;
            const std::int32_t* found = matrix.distances(pair[0], pair[1], third);
            for (int row = 0; row < job.order; ++row) counts[found[row]] += pair[2];
        }
    }
}

}  // namespace hadaloop::triples
