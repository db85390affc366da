// The canonical form of a Hadamard matrix: the least leaf below a few triples of rows.
//
// Every choice here depends on the class alone. Automorphisms only spare work, so it does not matter
// which of them are known, or how they were found.
#pragma once
#include <cmath>
#include <map>

#include "pair_scan.hpp"

namespace hadaloop::triples {

class Canonical {
public:
    Canonical(Side& side, Poll& poll, double most_triples) : side_(side), n_(side.matrix.n) {
        side.matrix.find_colours();
        is_ordered_ = colours_save_triples();
        bool is_counted = n_ <= MOST_ORDER_COUNTED && !is_ordered_;
        if (!is_counted || may_be_doubly_transitive()) {
            if (!knows_enough(poll)) in_turns({&side}, poll, [&] { return find_group(side); });
            is_counted = is_counted && !is_doubly_transitive();
            if (is_counted) side.generators.clear();  // the counts must take in every triple
        }
        if (side.matrix.has_counted()) side.matrix.find_colours();  // that was no choice of the class
        if (!is_counted && needs_profiles()) side.count_profiles(), is_ordered_ = colours_save_triples();
        const std::size_t count = count_triples();
        triples = double(count);
        if (triples <= most_triples) choose(is_counted ? with_rarest_colours(count) : with_least_profile());
    }

    double triples = 0;  // that are examined. If they are too many, there is no leaf
    Leaf best;

private:
    // Small matrices have few profiles, so that the least may be very common.
    static constexpr int MOST_ORDER_COUNTED = 64;
    static constexpr double MOST_COUNTING = 0x1p32;  // it allows every matrix to order 256
    using Triple = std::array<int, 3>;

    std::size_t count_triples() {
        std::size_t count = 0;
        each_pair([&](int /*a*/, int /*b*/, const std::vector<int>& thirds) { count += thirds.size(); });
        return count;
    }

    // With few colours the profiles will be counted whatever the group is, and the search for the group
    // may be slow. It is then given up if the profiles leave few triples.
    bool knows_enough(Poll& poll) {
        if (n_ <= MOST_ORDER_COUNTED || std::pow(n_, 4) > MOST_COUNTING || !side_.matrix.has_pair_colours() ||
            side_.matrix.colour_count(ROWS) >= n_ / 8)
            return false;
        try {
            poll.allow(2.0 * n_ * n_ * side_.matrix.profile_work());
            find_group(side_);
            poll.allow(1e300);
            return true;
        } catch (const OutOfWork&) {
            poll.allow(1e300);
        }
        side_.count_profiles();
        is_ordered_ = colours_save_triples();
        return is_ordered_ && count_triples() <= std::size_t(n_);
    }

    bool is_doubly_transitive() const {
        int orbits = 0;
        side_.orbits_on_pairs(orbits);
        return orbits == 1;
    }

    // A group with one orbit on the pairs of rows leaves few triples. Most matrices fail this test at once.
    bool may_be_doubly_transitive() {
        if (side_.matrix.has_pair_colours()) return false;
        std::vector<int> rows(n_);
        std::iota(rows.begin(), rows.end(), 0);
        std::vector<Hash> found(n_);
        const auto sum = [&](int a, int b) {
            side_.matrix.profiles(a, b, rows.data(), n_, found.data());
            return std::accumulate(found.begin(), found.end(), Hash{0});
        };
        const Hash first = sum(0, 1);
        return std::all_of(rows.begin() + 2, rows.end(), [&](int row) { return sum(row - 1, row) == first; });
    }

    // Whether the colours leave fewer ordered triples than there are sets of three rows.
    bool colours_save_triples() const {
        if (!side_.matrix.has_pair_colours()) return false;
        double count = 0;
        for (const int a : first_rows(side_.matrix))
            count += std::pow(second_rows(side_.matrix, a).size(), 2);
        return count < std::pow(n_, 3) / 6;
    }

    // Closed quadruples make many triples alike. Profiles tell those apart, unless that takes too long or
    // the colours have done it. Wherever the orbits decide that, the whole group is known.
    bool needs_profiles() const {
        if (!side_.matrix.has_pair_colours()) return false;
        const int distinct = side_.matrix.colour_count(ROWS);
        Orbits rows = side_.fixing({});
        int orbits = 0;
        for (int row = 0; row < n_; ++row) orbits += int(rows.least(row) == row);
        assert(distinct <= orbits);  // automorphisms keep every colour
        return distinct < std::max(orbits, n_ / 8) && orbits * std::pow(n_, 3) <= MOST_COUNTING;
    }

    // Visits triples of rows, among them the least of every orbit of the known automorphisms.
    template <class Visit>
    void each_pair(Visit visit) {
        is_ordered_ ? each_coloured_pair(visit) : each_increasing_pair(visit);
    }

    template <class Visit>
    void each_coloured_pair(Visit visit) {
        const auto leaders = [&](std::vector<int> rows, const std::vector<int>& fixed) {
            Orbits orbits = side_.fixing(fixed);
            const auto is_later = [&](int row) { return orbits.least(row) != row; };
            rows.erase(std::remove_if(rows.begin(), rows.end(), is_later), rows.end());
            return rows;
        };
        for (const int a : leaders(first_rows(side_.matrix), {})) {
            for (const int b : leaders(second_rows(side_.matrix, a), {a}))
                visit(a, b, leaders(third_rows(side_.matrix, a, b), {a, b}));
        }
    }

    template <class Visit>
    void each_increasing_pair(Visit visit) {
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
            for (std::size_t k = 0; k < thirds.size(); ++k) visit(found[k], Triple{a, b, thirds[k]});
        });
    }

    // Without closed quadruples any profile will do, and that is quicker than the rank.
    std::vector<Triple> with_least_profile() {
        std::vector<Triple> chosen;
        Word least = ~Word{0};
        const auto consider = [&](Word rank, const Triple& triple) {
            if (rank < least) least = rank, chosen.clear();
            if (rank == least) chosen.push_back(triple);
        };
        if (!side_.matrix.has_pair_colours()) return each_profile(consider), chosen;
        each_pair([&](int a, int b, const std::vector<int>& thirds) {
            for (const int c : thirds) consider(side_.matrix.rank(a, b, c), {a, b, c});
        });
        return chosen;
    }

    // Rare profiles belong to special triples, which refinement makes little of. So they only colour the
    // pairs, and those colours single out a few triples of the commonest profile.
    std::vector<Triple> with_rarest_colours(std::size_t count) {
        assert(6 * count == std::size_t(n_) * (n_ - 1) * (n_ - 2));
        constexpr int SHIFT = 20;  // hashes that agree in the bits above it are counted together
        const auto mixed = [](Hash x) { return Hash(scramble(Word{x} + 1)); };
        std::vector<std::pair<Hash, Triple>> listed;
        std::vector<Hash> pairs(std::size_t(n_) * n_), rows(n_);
        std::vector<int> counts(1 << (32 - SHIFT));
        listed.reserve(count);
        each_profile([&](Hash profile, const Triple& t) {
            listed.emplace_back(profile >> SHIFT, t),
                counts[profile >> SHIFT] += side_.matrix.is_closed(profile) ? 0 : 1;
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
        const auto most = std::max_element(counts.begin(), counts.end());
        const Hash commonest = *most > 0 ? most - counts.begin() : listed[0].first;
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
        std::vector<PairColour>& known = side_.matrix.colours[ROWS].pairs;
        known.resize(pairs.size());
        for (std::size_t k = 0; k < pairs.size(); ++k) known[k] = shortened(known[k] + pairs[k]);
        return chosen;
    }

    void choose(const std::vector<Triple>& chosen) {
        std::map<std::vector<int>, Orbits> stabilizers;
        const auto is_least = [&](const Triple& triple, int k) {
            const std::vector<int> fixed(triple.begin(), triple.begin() + k);
            return stabilizers.try_emplace(fixed, side_.generators, n_, ROWS, fixed)
                       .first->second.least(triple[k]) == triple[k];
        };
        assert(!chosen.empty());
        for (const Triple& triple : chosen) {
            if (!side_.generators.empty() &&
                !(is_least(triple, 0) && is_least(triple, 1) && is_least(triple, 2)))
                continue;
            const Root root{triple, is_ordered_};
            const Colouring node = side_.matrix.root(root);
            if (!best.traces.empty() && node.trace > best.traces[0]) continue;
            Leaf leaf = std::move(Subtree(side_.matrix, side_.generators, root, node, {&best}).best);
            if (leaf.form == best.form) side_.generators.push_back(between(best, leaf));
            if (best.traces.empty() || leaf < best) best = std::move(leaf);
        }
    }

    Side& side_;
    int n_;
    bool is_ordered_;
};

}  // namespace hadaloop::triples
