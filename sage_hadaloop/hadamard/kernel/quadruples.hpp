// Sums over the quadruples of rows of a matrix of signs, of any order.
//
// A row is a string of bits, so the product of four rows is their exclusive or. All that matters of
// it is its number of minus signs, which indexes a table of weights or of counts.
#pragma once
#include "isa.hpp"
#include "poll.hpp"

namespace hadaloop {

struct Rows {
    const Word* words = nullptr;  // row by row
    int count = 0, limbs = 0, isa = 0;
    double seconds = 0;
    int (*should_stop)() = nullptr;
};

// LIMBS is the number of words in a row, or 0 where only `Rows` knows it.
template <int LIMBS>
class Quadruples {
public:
    explicit Quadruples(const Rows& rows)
        : rows_(rows), n_(rows.count), poll_(rows.should_stop, rows.seconds), three_(rows.limbs) {}

    // Adds to sums[i * n + j], for i < j, the weights of the quadruples that hold rows i and j.
    void add_to_pairs(const Word* weights, Word* sums) {
        std::vector<Word> with_both(n_);
        for (int i = 0; i < n_; ++i) {
            for (int j = i + 1; j < n_; ++j) {
                std::fill(with_both.begin(), with_both.end(), 0);
                Word* __restrict fourth = with_both.data();
                Word total = 0;
                for (int k = j + 1; k < n_; ++k) {
                    Word* __restrict with_k = sums + std::size_t(k) * n_;
                    Word sum = 0;
                    each_fourth(i, j, k, [&](int l, int minus) {
                        const Word weight = weights[minus];
                        sum += weight;
                        fourth[l] += weight;
                        with_k[l] += weight;
                    });
                    fourth[k] += sum;
                    total += sum;
                }
                sums[std::size_t(i) * n_ + j] += total;
                for (int k = j + 1; k < n_; ++k) {
                    sums[std::size_t(i) * n_ + k] += fourth[k];
                    sums[std::size_t(j) * n_ + k] += fourth[k];
                }
            }
        }
    }

    // Adds to sums[j] the weights of the quadruples that hold rows 0 and j.
    void add_to_first_row(const Word* weights, Word* sums) {
        for (int j = 1; j < n_; ++j) {
            for (int k = j + 1; k < n_; ++k) {
                Word sum = 0;
                each_fourth(0, j, k, [&](int l, int minus) {
                    sum += weights[minus];
                    sums[l] += weights[minus];
                });
                sums[j] += sum;
                sums[k] += sum;
            }
        }
    }

    // Counts the quadruples by the number of minus signs in their product.
    void count(Word* counts) {
        for (int i = 0; i < n_; ++i) {
            for (int j = i + 1; j < n_; ++j) {
                for (int k = j + 1; k < n_; ++k) {
                    each_fourth(i, j, k, [&](int /*l*/, int minus) { ++counts[minus]; });
                }
            }
        }
    }

private:
    template <class Visit>
    void each_fourth(int i, int j, int k, Visit visit) {
        const int n = n_;
        const std::size_t limbs = LIMBS ? LIMBS : rows_.limbs;
        const Word* words = rows_.words;
        std::array<Word, LIMBS + 1> in_registers{};
        Word* three = LIMBS ? in_registers.data() : three_.data();
        for (std::size_t w = 0; w < limbs; ++w) {
            three[w] = words[i * limbs + w] ^ words[j * limbs + w] ^ words[k * limbs + w];
        }
        for (int l = k + 1; l < n; ++l) {
            int minus = 0;
            for (std::size_t w = 0; w < limbs; ++w) {
                minus += __builtin_popcountll(three[w] ^ words[l * limbs + w]);
            }
            visit(l, minus);
        }
        poll_.tick(n - k);
    }

    const Rows& rows_;
    int n_;
    Poll poll_;
    std::vector<Word> three_;
};

constexpr int MOST_UNROLLED_LIMBS = 8;

template <int LIMBS = MOST_UNROLLED_LIMBS, class Use>
void with_quadruples(const Rows& rows, Use use) {
    if constexpr (LIMBS > 0) {
        if (rows.limbs != LIMBS) return with_quadruples<LIMBS - 1>(rows, use);
    }
    Quadruples<LIMBS> quadruples(rows);
    dispatch(rows.isa, [&] { use(quadruples); });
}

inline void pair_sums(const Rows& rows, const Word* weights, Word* sums) {
    with_quadruples(rows, [&](auto& all) { all.add_to_pairs(weights, sums); });
}

inline void first_row_sums(const Rows& rows, const Word* weights, Word* sums) {
    with_quadruples(rows, [&](auto& all) { all.add_to_first_row(weights, sums); });
}

inline void quadruple_counts(const Rows& rows, Word* counts) {
    with_quadruples(rows, [&](auto& all) { all.count(counts); });
}

}  // namespace hadaloop
