// Tabu search for signs x with sum(c x_i x_j) + constant = 0 in each of a few conditions.
#pragma once
#include "isa.hpp"
#include "poll.hpp"

namespace hadaloop {

// The terms are sorted by i, and list each product under both of its signs.
struct Term {
    std::int32_t i, j, condition, coefficient;
};

struct SignProblem {
    int signs = 0, conditions = 0, isa = 0;
    const Term* terms = nullptr;
    std::size_t term_count = 0;
    const std::int64_t *constants = nullptr, *weights = nullptr;
    Word seed = 0, steps = 0;
    int (*should_stop)() = nullptr;
};

// All arithmetic is in integers, so a seed gives the same result on every machine.
class Tabu {
public:
    explicit Tabu(const SignProblem& problem)
        : problem_(problem), m_(problem.signs), random_(problem.seed), x_(m_), starts_(m_ + 1),
          fields_(m_ * problem.conditions), values_(problem.constants, problem.constants + problem.conditions),
          costs_(m_), free_at_(m_) {
        for (auto& sign : x_) sign = random_() & 1 ? 1 : -1;
        for (std::size_t t = 0; t < problem.term_count; ++t) {
            const Term& term = problem.terms[t];
            starts_[term.i + 1] = t + 1;
            fields_[term.condition * m_ + term.i] += term.coefficient * x_[term.j];
            if (term.i < term.j) values_[term.condition] += term.coefficient * x_[term.i] * x_[term.j];
        }
        for (int i = 0; i < m_; ++i) starts_[i + 1] = std::max(starts_[i + 1], starts_[i]);
    }

    // Returns a solution, or nothing.
    std::vector<std::int32_t> run() {
        Poll poll(problem_.should_stop);
        for (Word step = 1; step <= problem_.steps; ++step) {
            const int best = dispatch(problem_.isa, [&] { return best_flip(step); });
            flip(best);
            if (std::all_of(values_.begin(), values_.end(), [](auto value) { return !value; })) return x_;
            free_at_[best] = step + 2 + random_.below(std::min(m_ / 4, 20) + 1);
            // A random flip now and then frees the search from a valley.
            if (step % 64 == 0) flip(random_.below(m_));
            poll.tick(m_);
        }
        return {};
    }

private:
    int best_flip(Word step) {
        const int m = m_;
        std::int64_t* __restrict costs = costs_.data();
        const std::int32_t* x = x_.data();
        std::fill_n(costs, m, 0);
        for (int k = 0; k < problem_.conditions; ++k) {
            const std::int32_t *fields = &fields_[k * m], value = values_[k], weight = problem_.weights[k];
            for (int i = 0; i < m; ++i) {
                const std::int32_t after = value - 2 * x[i] * fields[i];
                costs[i] += std::int64_t(after) * (after * weight);
            }
        }
        std::int64_t least = INT64_MAX;
        for (int i = 0; i < m; ++i) {
            const bool barred = (free_at_[i] > step) & (costs[i] != 0);
            least = std::min(least, (barred ? std::int64_t{1} << 46 : costs[i]) << 16 | i);
        }
        return least & 0xffff;
    }

    void flip(int i) {
        for (int k = 0; k < problem_.conditions; ++k) values_[k] -= 2 * x_[i] * fields_[k * m_ + i];
        for (std::size_t t = starts_[i]; t < starts_[i + 1]; ++t) {
            const Term& term = problem_.terms[t];
            fields_[term.condition * m_ + term.j] -= 2 * term.coefficient * x_[i];
        }
        x_[i] = -x_[i];
    }

    const SignProblem& problem_;
    const int m_;
    Random random_;
    std::vector<std::int32_t> x_;
    std::vector<std::size_t> starts_;
    std::vector<std::int32_t> fields_;
    std::vector<std::int64_t> values_, costs_;
    std::vector<Word> free_at_;
};

inline std::vector<std::int32_t> tabu(const SignProblem& problem) { return Tabu(problem).run(); }

}  // namespace hadaloop
