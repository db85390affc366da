// The search for equivalences and automorphisms, through the pairs of rows.
//
// An equivalence takes a base pair of rows to some pair, and any triple through that pair is then the
// image of a triple through the base. So one triple for each pair decides. Hashes only rule out: they
// are invariants, and whatever they let pass is compared on the entries.
#pragma once
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "subtree.hpp"

namespace hadaloop::triples {

struct Job {
    int order = 0, isa = 0;
    double seconds = 0;
    int (*should_stop)() = nullptr;
};

inline void transpose(Map& map) { std::rotate(map.begin(), map.begin() + map.size() / 2, map.end()); }

struct Side {
    Side(const Word* words, const Job& job, Poll& poll) : matrix(words, job.order, job.isa, poll) {}

    Subtree search(const Root& root) { return {matrix, generators, root, matrix.root(root)}; }
    Orbits fixing(std::vector<int> rows) const { return {generators, matrix.n, ROWS, std::move(rows)}; }

    void transpose() {
        matrix.transpose(), is_transposed = !is_transposed;
        for (Map& map : generators) triples::transpose(map);
    }

    // The pair a > b of rows has the place a·n + b. Each place gets an earlier one of its orbit, or itself.
    std::vector<int> orbits_on_pairs(int& count) const {
        const int n = matrix.n;
        std::vector<int> parents(std::size_t(n) * n);
        std::iota(parents.begin(), parents.end(), 0);
        count = n * (n - 1) / 2;
        for (auto map = generators.rbegin(); map != generators.rend() && count > 1; ++map) {
            for (int a = 1; a < n; ++a) {
                for (int b = 0; b < a; ++b) {
                    const int x = (*map)[a] / 2, y = (*map)[b] / 2;
                    count -= int(unite(parents, a * n + b, std::max(x, y) * n + std::min(x, y)));
                }
            }
        }
        return parents;
    }

    // The colours are the same with and without the orbits, which pay if they leave few pairs.
    void count_profiles() {
        int count = 0;
        const std::vector<int> alike = orbits_on_pairs(count);
        matrix.count_profiles(double(count) * matrix.n < matrix.counting_cost() ? alike : std::vector<int>());
    }

    SignMatrix matrix;
    std::vector<Map> generators;  // of the automorphisms that are known
    bool is_transposed = false;
};

// The lines from 0 to n - 1 that have the commonest colour, or the rarest. Equivalent matrices choose alike.
template <class Colour>
std::vector<int> cell_of(int n, std::initializer_list<int> without, bool is_rarest, Colour colour) {
    std::vector<Word> keys;
    for (int line = 0; line < n; ++line) {
        if (std::count(without.begin(), without.end(), line) == 0)
            keys.push_back(Word(colour(line)) << 32 | line);
    }
    if (!std::is_sorted(keys.begin(), keys.end())) std::sort(keys.begin(), keys.end());
    std::vector<int> chosen;
    for (std::size_t start = 0, end = 0; start < keys.size(); start = end) {
        while (end < keys.size() && keys[end] >> 32 == keys[start] >> 32) ++end;
        if (chosen.empty() || (is_rarest ? end - start < chosen.size() : end - start > chosen.size()))
            chosen.assign(keys.begin() + start, keys.begin() + end);
    }
    return chosen;
}

// A rare first row has few images. The rows after it are ordinary ones, since a special triple tells little.
inline std::vector<int> first_rows(const SignMatrix& matrix) {
    return cell_of(matrix.n, {}, true, [&](int a) { return matrix.colours[ROWS].lines[a]; });
}

inline std::vector<int> second_rows(const SignMatrix& matrix, int a) {
    return cell_of(matrix.n, {a}, false, [&](int b) { return matrix.pair_colour(a, b); });
}

inline std::vector<int> third_rows(const SignMatrix& matrix, int a, int b) {
    return cell_of(matrix.n, {a, b}, false, [&](int c) { return matrix.third_colour(a, b, c); });
}

// Two rows, and third rows of one colour by their profiles. Closed triples serve only if most of those are.
struct Base {
    explicit Base(SignMatrix& matrix) : first(first_rows(matrix)[0]), second(second_rows(matrix, first)[0]) {
        std::vector<int> rows(matrix.n);
        std::vector<Hash> found(matrix.n);
        std::iota(rows.begin(), rows.end(), 0);
        matrix.profiles(first, second, rows.data(), matrix.n, found.data());
        for (const int third : rows) {
            if (third != first && third != second) profiles.insert(found[third]);
        }
        rows = third_rows(matrix, first, second);
        colour = matrix.third_colour(first, second, rows[0]);
        const auto is_closed = [&](int third) { return matrix.is_closed(found[third]); };
        takes_closed = 2 * std::size_t(std::count_if(rows.begin(), rows.end(), is_closed)) > rows.size();
        for (const int third : rows) {
            if (is_closed(third) == takes_closed) thirds[found[third]].push_back(third);
        }
    }

    int first, second;
    Hash colour;
    bool takes_closed;
    std::unordered_set<Hash> profiles;  // of all triples through the pair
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
          thirds_(source.fixing({base.first, base.second})),
          rows_(target.fixing({})) {}

    const Base base;

    // Whether the profiles have let many triples through.
    bool is_costly() const { return 8 * matches_ > n_; }

    // Returns an equivalence that takes the first row to this row. Automorphisms go to their list instead.
    std::optional<Map> through(int row) {
        if (target_.matrix.colours[ROWS].lines[row] != source_.matrix.colours[ROWS].lines[base.first])
            return std::nullopt;
        Orbits seconds = target_.fixing({row});
        const Hash colour = source_.matrix.pair_colour(base.first, base.second);
        for (int second = 0; second < n_ && rows_.least(row) == row; ++second) {
            if (second == row || is_ruled_out_[row * n_ + second] ||
                target_.matrix.pair_colour(row, second) != colour || seconds.least(second) != second)
                continue;
            if (&source_ == &target_ && row == base.first && second == base.second) continue;
            if (auto found = through(row, second)) return found;
        }
        return std::nullopt;
    }

private:
    struct Seen {
        Side* side;
        Root root;
        std::optional<Leaf> leaf;
    };

    void rule_out(int a, int b) { is_ruled_out_[a * n_ + b] = is_ruled_out_[b * n_ + a] = true; }

    // One third row decides a pair. Rows that add up to 0 modulo n share their triple, so that a profile
    // which the base lacks rules out three pairs.
    std::optional<Map> through(int a, int b) {
        for (int step = 0, c = (2 * n_ - a - b) % n_; step < n_; ++step, c = c + 1 < n_ ? c + 1 : 0) {
            if (c == a || c == b || target_.matrix.third_colour(a, b, c) != base.colour) continue;
            const Hash profile = target_.matrix.profile(a, b, c);
            if (base.profiles.count(profile) == 0)
                return rule_out(a, b), rule_out(a, c), rule_out(b, c), std::nullopt;
            if (base.thirds.count(profile) != 0) return match({{a, b, c}, true}, profile);
            if (target_.matrix.is_closed(profile) == base.takes_closed) break;
        }
        return std::nullopt;
    }

    // The triples through the base are refined only as they are needed.
    std::optional<Map> match(const Root& root, Hash profile) {
        ++matches_;
        std::optional<Map> found;
        if (meet(target_, root, found) != nullptr) return found;
        const std::vector<int>& thirds = base.thirds.at(profile);
        for (std::size_t& next = loaded_[profile]; next < thirds.size();) {
            const int third = thirds[next++];
            if (thirds_.least(third) != third) continue;
            const Seen* twin = meet(source_, {{base.first, base.second, third}, true}, found);
            if (found || (twin != nullptr && twin->side == &target_ && twin->root.rows == root.rows)) break;
        }
        return found;
    }

    // Returns an earlier triple that is equivalent to this one. On one side they give an automorphism.
    const Seen* meet(Side& side, const Root& root, std::optional<Map>& equivalence) {
        // Most triples differ from all others at a glance, so refinement waits until two agree in that.
        const auto [first, is_new] = waiting_.try_emplace(side.matrix.glance(root), Seen{&side, root, {}});
        if (is_new) return nullptr;
        if (const std::optional<Seen> earlier = std::exchange(first->second, std::nullopt))
            seen_[earlier->side->matrix.root(earlier->root).trace].push_back(*earlier);
        const Colouring node = side.matrix.root(root);
        std::vector<Seen>& alike = seen_[node.trace];
        std::vector<const Leaf*> goals;
        for (Seen& other : alike) {
            if (!other.leaf) other.leaf = other.side->search(other.root).best;
            goals.push_back(&*other.leaf);
        }
        std::optional<Leaf> leaf;
        if (!alike.empty()) leaf = Subtree(side.matrix, side.generators, root, node, goals).best;
        for (std::size_t k = 0; leaf && k < goals.size(); ++k) {
            if (goals[k]->form != leaf->form) continue;
            if (alike[k].side == &side)
                side.generators.push_back(between(*goals[k], *leaf));
            else
                equivalence = &side == &target_ ? between(*goals[k], *leaf) : between(*leaf, *goals[k]);
            assert(alike[k].side->matrix.maps_to(side.matrix, between(*goals[k], *leaf)));
            return &alike[k];
        }
        alike.push_back({&side, root, std::move(leaf)});
        return nullptr;
    }

    Side &source_, &target_;
    int n_, matches_ = 0;
    std::vector<bool> is_ruled_out_;
    Orbits thirds_, rows_;
    std::unordered_map<Hash, std::size_t> loaded_;
    std::unordered_map<Word, std::optional<Seen>> waiting_;  // by their glances, until they are refined
    std::unordered_map<Word, std::vector<Seen>> seen_;       // by their traces
};

// A search that overruns its budget starts again on the transposes, and the budgets grow. Once a turn costs
// as much as the profiles of all triples, those colour the pairs too. Known automorphisms are kept.
template <class Search>
auto in_turns(std::initializer_list<Side*> sides, Poll& poll, Search search) {
    constexpr double LEAST_WORK = 1 << 20, GROWTH = 3;
    const SignMatrix& matrix = (*sides.begin())->matrix;
    const double n = matrix.n, counting = matrix.counting_cost() * matrix.profile_work();
    double work = std::max(LEAST_WORK, 16 * n * n * matrix.profile_work());
    for (int turn = 0;; work *= ++turn % 2 == 0 ? GROWTH : 1) {
        try {
            poll.allow(work);
            auto found = search();
            poll.allow(1e300);
            for (Side* side : sides) {
                if (side->is_transposed) side->transpose();
            }
            return found;
        } catch (const OutOfWork&) {
            poll.allow(1e300);
            for (Side* side : sides) {
                side->transpose();
                // The rows come first, since a canonical form may need their profiles anyway.
                const bool is_next = !side->is_transposed || side->matrix.has_counted();
                if (GROWTH * work >= counting && is_next) side->count_profiles();
            }
        }
    }
}

// Completes the generators, from the smallest stabilizer up. Returns the factors of the order, without -1.
inline std::vector<int> find_group(Side& side) {
    Scan scan(side, side);
    const int a = scan.base.first, b = scan.base.second;
    const auto is_rarer = [](const auto& x, const auto& y) {
        return std::pair(x.second.size(), x.second[0]) < std::pair(y.second.size(), y.second[0]);
    };
    const std::vector<int>& rarest =
        std::min_element(scan.base.thirds.begin(), scan.base.thirds.end(), is_rarer)->second;
    const Subtree first = side.search({{a, b, rarest.front()}, true});
    Orbits thirds = side.fixing({a, b});
    for (const int third : rarest) {
        if (third == rarest.front() || thirds.least(third) != third) continue;
        const Root root{{a, b, third}, true};
        const Colouring node = side.matrix.root(root);
        if (node.trace != first.best.traces[0]) continue;
        const Leaf leaf = Subtree(side.matrix, side.generators, root, node, {&first.best}).best;
        if (leaf.form == first.best.form) side.generators.push_back(between(first.best, leaf));
    }
    for (int row = 0; row < side.matrix.n; ++row) scan.through(row);
    assert(std::all_of(side.generators.begin(), side.generators.end(),
                       [&](const Map& map) { return side.matrix.maps_to(side.matrix, map); }));
    std::vector<int> factors = first.orbit_lengths;
    factors.insert(factors.end(),
                   {thirds.length(rarest.front()), side.fixing({a}).length(b), side.fixing({}).length(a)});
    return factors;
}

// Returns for each line of the source its signed image in the target, or nothing.
inline Map find_equivalence(Side& source, Side& target) {
    for (const int axis : {ROWS, COLUMNS}) {
        std::vector<Hash> ours = source.matrix.colours[axis].lines,
                          theirs = target.matrix.colours[axis].lines;
        std::sort(ours.begin(), ours.end()), std::sort(theirs.begin(), theirs.end());
        if (ours != theirs) return {};
    }
    if (source.matrix.has_pair_colours() != target.matrix.has_pair_colours()) return {};
    Scan scan(source, target);
    bool needs_group = source.matrix.has_pair_colours();  // closed quadruples come with much symmetry
    for (int row = 0; row < source.matrix.n; ++row) {
        if (auto found = scan.through(row)) {
            if (source.is_transposed) transpose(*found);
            return *found;
        }
        if (scan.is_costly() && std::exchange(needs_group, false)) find_group(target);
    }
    return {};
}

}  // namespace hadaloop::triples
