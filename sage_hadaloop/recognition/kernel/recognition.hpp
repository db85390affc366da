// Finds the loops over which a Hadamard matrix is cocyclic, inside its automorphism group.
//
// The elements of the loop are the rows, row 0 is the identity, and `mate` matches rows to columns.
// Each b gets an automorphism g_b that takes row a to row ab, and column mate(bc) to mate(c).
#pragma once
#include <map>
#include <memory>

#include "cells.hpp"

namespace hadaloop {

template <class Point>
struct Recognition {
    CellData<Point> cells;
    int base_column = 0;  // (0, base_column) is the first cell of its orbit
    bool groups_only = false, first_only = false;
    Word part = 0, parts = 1;
    double seconds = 0;
    int (*should_stop)() = nullptr;
};

template <class Point>
class LoopSearch {
public:
    using Permutation = LinePermutation<Point>;

    explicit LoopSearch(const Recognition<Point>& job)
        : job_(job), n_(job.cells.order), cosets_(job.cells), poll_(job.should_stop, job.seconds) {
        const int o = job.cells.orbit[job.base_column];
        for (std::size_t s = 0; s < job.cells.stabilizer_size[o]; ++s)
            symmetries_.push_back(job.cells.stabilizer[o] + 2 * n_ * s);
        for (const Point* z : symmetries_) {
            const std::size_t start = inverses_.size();
            inverses_.resize(start + 2 * n_);
            for (int x = 0; x < 2 * n_; ++x) inverses_[start + z[x]] = x;
        }
        // Neighbouring rows of a structured matrix lie in a small subloop, and constrain little.
        // Row 1 stays the first choice, since the shares in a store divide its candidates.
        for (int c = 0; c < n_; ++c) preferred_.push_back(c);
        std::sort(preferred_.begin() + std::min(n_, 2), preferred_.end(),
                  [](int a, int b) { return scramble(Word(a)) < scramble(Word(b)); });
    }

    // For each solution up to the stabilizer of the base cell: its table, then its matching.
    std::vector<std::vector<Point>> run() {
        Matching mate;
        mate.fill(FREE);
        Permutation identity{};
        for (int x = 0; x < 2 * n_; ++x) identity[x] = x;
        if (place(0, identity, mate)) extend(mate, symmetries_, 1);
        std::vector<std::vector<Point>> solutions;
        for (const auto& [table, columns] : found_) {
            solutions.push_back(table);
            solutions.back().insert(solutions.back().end(), columns.begin(), columns.end());
        }
        return solutions;
    }

    Word met = 0;  // the solutions that the leaves stand for, in all

private:
    using Matching = Permutation;  // an involution between rows and columns, partly FREE
    using Group = std::vector<const Point*>;
    static constexpr Point FREE = Point(-1);
    static constexpr int MAX_ROWS = 128 * sizeof(Point);
    static constexpr std::size_t LARGE_SUBLOOP = 9;

    bool done() const { return job_.first_only && !found_.empty(); }

    static bool match(Matching& mate, Point row, Point column) {
        if (mate[row] == column) return true;
        if (mate[row] != FREE || mate[column] != FREE) return false;
        mate[row] = column;
        mate[column] = row;
        return true;
    }

    // Records g as g_c, and adds to the matching what the products with earlier choices imply.
    bool place(int c, const Permutation& g, Matching& mate) {
        right_[c] = g;
        for (int x = n_; x < 2 * n_; ++x) left_[c][g[x]] = x;
        chosen_.push_back(c);
        is_chosen_[c] = true;
        if (!match(mate, c, left_[c][n_ + job_.base_column])) return false;
        for (int b : chosen_)
            if (!match(mate, right_[c][b], left_[b][mate[c]]) ||
                !match(mate, right_[b][c], left_[c][mate[b]]))
                return false;
        return true;
    }

    // The row that is most constrained by the choices so far.
    int next_row(const Matching& mate) const {
        if (blocked_ >= 0 && !is_chosen_[blocked_]) return blocked_;
        int best = -1, best_score = -1;
        for (int c : preferred_) {
            if (is_chosen_[c]) continue;
            int score = 0;
            if (mate[c] != FREE)
                for (int b : chosen_)
                    score += (mate[left_[b][mate[c]]] != FREE) + (mate[right_[b][c]] != FREE);
            if (score > best_score) best = c, best_score = score;
        }
        return best;
    }

    std::vector<Demand> demands(int c, Point column, const Matching& mate) const {
        std::vector<Demand> list;
        list.reserve(2 * n_ * (chosen_.size() + 2));
        for (Point b : chosen_) {
            if (b == 0) continue;
            const Point bc = mate[left_[b][column]], cb = mate[right_[b][c]];
            if (bc != FREE) list.push_back({b, bc, true});
            if (cb != FREE) list.push_back({cb, mate[b], true});
        }
        // Sharp transitivity: no point has the same image under two of the choices.
        for (int b : chosen_)
            for (Point x = 0; x < 2 * n_; ++x) list.push_back({x, right_[b][x], false});
        return list;
    }

    // In a group the products of the choices leave no choice. Each must move every point.
    bool place_products(Matching& mate) {
        for (std::size_t i = 1; i < chosen_.size(); ++i)
            for (int b : generators_) {
                const int a = chosen_[i], c = right_[b][a];
                Permutation g;
                for (int x = 0; x < 2 * n_; ++x) g[x] = right_[b][right_[a][x]];
                poll_.tick(n_);
                if (is_chosen_[c]) {
                    if (!std::equal(g.begin(), g.begin() + 2 * n_, right_[c].begin())) return false;
                    continue;
                }
                for (int x = 0; x < 2 * n_; ++x)
                    if (g[x] == x) return false;
                if (!place(c, g, mate)) return false;
            }
        return n_ % chosen_.size() == 0;
    }

    // False when a conjugate of g is smaller. Otherwise fills in the centralizer of g.
    bool is_least(const Permutation& g, const Group& group, Group& centralizer) {
        poll_.tick(group.size());
        for (const Point* z : group) {
            int x = 0;
            while (x < 2 * n_ && z[g[x]] == g[z[x]]) ++x;
            if (x == 2 * n_) {
                centralizer.push_back(z);
                continue;
            }
            const int conjugate = static_cast<int>(std::find(z, z + 2 * n_, g[z[x]]) - z);
            if (conjugate < g[x]) return false;
        }
        return true;
    }

    // Shares go by the element itself, so they do not depend on the order of the stabilizers.
    bool is_mine(const Permutation& g) const {
        Word hash = 0;
        for (int x = 0; x < 2 * n_; ++x) hash = scramble(Word(hash + g[x] + 1));
        return hash % job_.parts == job_.part;
    }

    // The choices so far stand for `weight` choices, through the conjugates that were skipped.
    void extend(const Matching& mate, const Group& symmetries, Word weight) {
        const int c = next_row(mate);
        if (c < 0) return met += weight, record(mate);
        Group fixing;
        for (const Point* z : symmetries)
            if (z[c] == c) fixing.push_back(z);
        const bool at_root = chosen_.size() == 1;
        bool any_fits = false;
        for (Point column = n_; column < 2 * n_ && !done(); ++column) {
            if (mate[c] != column && (mate[c] != FREE || mate[column] != FREE)) continue;
            const auto try_element = [&](const Permutation& g) {
                Matching next = mate;
                Group centralizer;
                const std::size_t before = chosen_.size();
                generators_.push_back(c);
                const bool fits = place(c, g, next) && (!job_.groups_only || place_products(next));
                any_fits |= fits;
                if (fits && blocked_ == c) blocked_ = -1;
                if (fits && is_least(g, fixing, centralizer) && (!at_root || is_mine(g)))
                    extend(next, centralizer, weight * (fixing.size() / centralizer.size()));
                generators_.pop_back();
                for (; chosen_.size() > before; chosen_.pop_back()) is_chosen_[chosen_.back()] = false;
                return !done();
            };
            cosets_.select(column - n_, c * n_ + job_.base_column, demands(c, column, mate), poll_,
                           try_element);
        }
        // A large subloop has many variants, which all fail at this row: so it now comes first.
        if (!any_fits && blocked_ < 0 && chosen_.size() >= LARGE_SUBLOOP) blocked_ = c;
    }

    // Replaces `least` by the table under symmetry s, if that is smaller.
    bool improve(std::vector<Point>& least, std::size_t s) const {
        const Point *z = symmetries_[s], *inverse = &inverses_[2 * n_ * s];
        bool smaller = false;
        for (int a = 1; a < n_; ++a)
            for (int b = 1; b < n_; ++b) {
                const Point entry = inverse[right_[z[b]][z[a]]];
                if (!smaller && entry > least[a * n_ + b]) return false;
                smaller |= entry < least[a * n_ + b];
                least[a * n_ + b] = entry;
            }
        return smaller;
    }

    void record(const Matching& mate) {
        std::vector<Point> table, columns(mate.begin(), mate.begin() + n_);
        for (int a = 0; a < n_; ++a)
            for (int b = 0; b < n_; ++b) table.push_back(right_[b][a]);
        for (std::size_t s = 0; s < symmetries_.size(); ++s)
            if (improve(table, s))
                for (int b = 0; b < n_; ++b)
                    columns[b] = inverses_[2 * n_ * s + mate[symmetries_[s][b]]];
        poll_.tick(symmetries_.size());
        for (Point& column : columns) column -= n_;
        found_.emplace(std::move(table), std::move(columns));
    }

    const Recognition<Point>& job_;
    const int n_;
    const CellCosets<Point> cosets_;
    Poll poll_;
    Group symmetries_;
    std::vector<Point> inverses_;
    Permutation right_[MAX_ROWS], left_[MAX_ROWS];  // g_b, and its inverse on the columns
    std::vector<int> preferred_, chosen_, generators_;
    int blocked_ = -1;
    bool is_chosen_[MAX_ROWS] = {};
    std::map<std::vector<Point>, std::vector<Point>> found_;
};

template <class Point>
std::vector<std::vector<Point>> recognize(const Recognition<Point>& job, Word& met) {
    const auto search = std::make_unique<LoopSearch<Point>>(job);
    auto solutions = search->run();
    met = search->met;
    return solutions;
}

}  // namespace hadaloop
