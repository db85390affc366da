// One system of quadratic equations in small integers, and the part of it that is additive.
#pragma once
#include <cmath>
#include <numeric>

#include "isa.hpp"
#include "vector_orbits.hpp"

namespace hadaloop {

using Key = Lanes<std::uint32_t>;
using Power = Lanes<std::uint16_t>;

// The unknowns w have the parity of `bound`, and |w| <= bound. Equation a is w'S_a w / 2 = target.
// Each run of `split` unknowns is a block, whose sum is given by the level before, if there is one.
struct Level {
    int cells = 0, split = 1, bound = 1, norm = 0, equations = 0;
    const std::int32_t *forms = nullptr, *targets = nullptr;
    Layout layout;
    std::vector<std::vector<std::uint8_t>> halvings;  // for each, the side of every block
    // For each halving, none or Power::COUNT times: weights of the equations, an offset, a limit.
    // For the unknowns of one side alone, the weighted sum plus the offset lies in [0, limit].
    std::vector<std::vector<std::int32_t>> bounds;

    int blocks() const { return cells / split; }
    int freedom() const { return std::max(split - 1, 1); }  // of a block
    int form(int a, int i, int j) const { return forms[(a * cells + i) * cells + j]; }
};

// Tests the equations one by one.
class Equations {
public:
    explicit Equations(const Level& level) : level_(level), terms_(level.equations) {
        for (int a = 0; a < level.equations; ++a)
            for (int i = 0; i < level.cells; ++i)
                for (int j = i; j < level.cells; ++j)
                    if (const int c = level.form(a, i, j)) terms_[a].push_back({std::uint8_t(i), std::uint8_t(j), std::int16_t(i < j ? c : c / 2)});
    }

    bool hold(const Value* w) {
        for (int tried = 0; tried < level_.equations; ++tried) {
            int sum = 0;
            for (const Term& t : terms_[first_]) sum += t.coefficient * w[t.i] * w[t.j];
            if (sum != level_.targets[first_]) return false;  // and start here next time
            if (++first_ == level_.equations) first_ = 0;
        }
        return true;
    }

private:
    struct Term {
        std::uint8_t i, j;
        std::int16_t coefficient;
    };
    const Level& level_;
    std::vector<std::vector<Term>> terms_;
    int first_ = 0;
};

// A combination of the equations that is the sum of a term for each side: exactly, or modulo m.
struct Functional {
    std::vector<std::int64_t> weights;
    std::int64_t modulus;
};

using IntegerRows = std::vector<std::vector<std::int64_t>>;

// What the products across the two sides can add to the equations, as the unknowns vary.
inline IntegerRows cross_terms(const Level& level, const std::vector<std::uint8_t>& side) {
    const int p = level.split;
    IntegerRows rows;
    for (int i = 0; i < level.cells; ++i)
        for (int j = 0; j < level.cells; ++j) {
            if (side[i / p] || !side[j / p] || (p > 1 && (i % p == 0 || j % p == 0))) continue;
            std::vector<std::int64_t> row(level.equations);
            for (int a = 0; a < level.equations; ++a) {
                row[a] = level.form(a, i, j);
                if (p > 1)
                    row[a] += level.form(a, i - 1, j - 1) - level.form(a, i - 1, j) -
                              level.form(a, i, j - 1);
                row[a] *= 4;  // each unknown moves in steps of 2
            }
            rows.push_back(std::move(row));
        }
    std::sort(rows.begin(), rows.end());
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    return rows;
}

// Diagonalizes the lattice of the rows. Each column operation changes the functionals alike.
inline std::vector<Functional> annihilators(const IntegerRows& lattice, int width) {
    IntegerRows rows = lattice;
    std::vector<Functional> all(width, {std::vector<std::int64_t>(width), 0});
    for (int a = 0; a < width; ++a) all[a].weights[a] = 1;
    for (int k = 0; k < width;) {
        int row = -1, column = -1;
        for (int i = k; i < static_cast<int>(rows.size()); ++i)
            for (int j = k; j < width; ++j)
                if (rows[i][j] && (row < 0 || std::abs(rows[i][j]) < std::abs(rows[row][column])))
                    row = i, column = j;
        if (row < 0) break;
        std::swap(rows[k], rows[row]);
        for (auto& r : rows) std::swap(r[k], r[column]);
        std::swap(all[k], all[column]);
        const std::int64_t pivot = rows[k][k];
        bool clear = true;
        for (std::size_t i = k + 1; i < rows.size(); ++i) {
            if (const std::int64_t q = rows[i][k] / pivot)
                for (int j = k; j < width; ++j) rows[i][j] -= q * rows[k][j];
            clear &= !rows[i][k];
        }
        for (int j = k + 1; j < width; ++j) {
            if (const std::int64_t q = rows[k][j] / pivot) {
                for (auto& r : rows) r[j] -= q * r[k];
                for (int a = 0; a < width; ++a) all[j].weights[a] -= q * all[k].weights[a];
            }
            clear &= !rows[k][j];
        }
        if (clear) all[k++].modulus = std::abs(pivot);
    }
    for (const Functional& f : all)
        for (const auto& row : lattice) {
            const auto sum = std::inner_product(row.begin(), row.end(), f.weights.begin(), 0LL);
            if (f.modulus ? sum % f.modulus : sum) throw std::logic_error("a key is not additive");
        }
    return all;
}

// The equations weighted into lanes: a coefficient for each product of two coordinates, and the
// target. In these coordinates the last unknown of a block is replaced by the block's sum.
template <class L>
struct LaneForm {
    std::vector<L> products;
    L target;

    LaneForm() = default;
    LaneForm(const Level& level, const std::vector<L>& weights) : products(level.cells * level.cells) {
        const auto last = [&](int i) { return i - i % level.split + level.split - 1; };
        for (int a = 0; a < level.equations; ++a) {
            target.add(weights[a], level.targets[a]);
            for (int i = 0; i < level.cells; ++i)
                for (int j = 0, k = last(i); j < level.cells; ++j) {
                    const auto entry = [&](int column) {
                        return level.form(a, i, column) - (i < k ? level.form(a, k, column) : 0);
                    };
                    if (const int c = entry(j) - (j < last(j) ? entry(last(j)) : 0))
                        products[i * level.cells + j].add(weights[a], i == j ? c / 2 : c);
                }
        }
    }
};

// The additive combinations for one halving, as lanes of fractions modulo 1, and its bounds.
struct Halving {
    LaneForm<Key> keys;
    Key offset, mask, mixer;
    bool bounded, rounded = false;
    LaneForm<Power> powers;
    Power power_offset, power_limit;

    Halving(const Level& level, int number) : bounded(!level.bounds[number].empty()) {
        keys = {level, key_weights(level, level.halvings[number])};
        if (!bounded) return;
        std::vector<Power> weights(level.equations);
        for (int lane = 0; lane < Power::COUNT; ++lane) {
            const std::int32_t* bound = &level.bounds[number][lane * (level.equations + 2)];
            for (int a = 0; a < level.equations; ++a) weights[a].v[lane] = bound[a];
            power_offset.v[lane] = bound[level.equations];
            power_limit.v[lane] = bound[level.equations + 1];
        }
        powers = {level, weights};
    }

    // Equal for keys that are equal modulo 1, up to their rounding.
    Word hash(const Key& key) const {
        const Key::Vector kept = (key.v + offset.v) & mask.v;
        const Key::Vector mixed = (kept ^ kept >> 16) * mixer.v;
        Word words[8], sum = 0;
        std::memcpy(words, &mixed, 64);
        for (Word word : words) sum += word;
        return sum;
    }

private:
    static constexpr int EXACT_LANES = 2;

    std::vector<Key> key_weights(const Level& level, const std::vector<std::uint8_t>& side) {
        auto functionals = annihilators(cross_terms(level, side), level.equations);
        std::stable_sort(functionals.begin(), functionals.end(),
                         [](const auto& f, const auto& g) { return f.modulus > g.modulus; });
        // A weight is off by at most 1/2, and a key weights three values of each equation.
        double error = 0;
        for (int i = 0; i < level.equations * level.cells * level.cells; ++i)
            error += 0.75 * std::abs(level.forms[i]) * level.bound * level.bound;
        Random random(1);
        std::vector<Key> weights(level.equations);
        for (int lane = 0; lane < Key::COUNT; ++lane) mask.v[lane] = ~0u, mixer.v[lane] = random() | 1;
        int lane = EXACT_LANES;
        for (const auto& [row, m] : functionals) {
            for (int exact = 0; !m && exact < EXACT_LANES; ++exact) {
                const Word factor = random();
                for (int a = 0; a < level.equations; ++a) weights[a].v[exact] += factor * row[a];
            }
            if (m < 2 || m > 1 << 16 || lane == Key::COUNT) continue;
            if (m & (m - 1)) {
                const int dropped = __builtin_clz(m);
                const std::uint32_t margin = (1u << dropped) / (2 * m);
                if (margin <= error) continue;
                rounded = true;
                mask.v[lane] = ~0u << dropped;
                offset.v[lane] = margin;
            }
            for (int a = 0; a < level.equations; ++a)
                weights[a].v[lane] = ((((row[a] % m + m) % m) << 32) + m / 2) / m;
            ++lane;
        }
        return weights;
    }
};

}  // namespace hadaloop
