// The automorphism group of a matrix, held as cell stabilizers and transversals.
//
// An automorphism is a permutation of 2n points: the rows, then the columns. The elements that take
// one cell to another form a coset of a stabilizer, and a bit set per pair (point, image) lets a
// search select from that coset without forming its elements.
#pragma once
#include "poll.hpp"
#include "words.hpp"

namespace hadaloop {

// A point is one byte up to order 124, which is quicker, and two bytes up to order 256.
template <class Point>
using LinePermutation = std::array<Point, 256 * sizeof(Point)>;

template <class Point>
struct CellData {
    int order = 0;
    const std::int32_t* orbit = nullptr;   // for each cell, the number of its orbit
    const Point* transversal = nullptr;    // for each cell, an element from its orbit's first cell
    std::vector<const Point*> stabilizer;  // for each orbit, the elements that fix its first cell
    std::vector<std::size_t> stabilizer_size;
};

// The demand that `point` goes, or does not go, to `image`.
struct Demand {
    std::uint16_t point, image;
    bool holds;
};

template <class Point>
class CellCosets {
public:
    using Permutation = LinePermutation<Point>;

    explicit CellCosets(const CellData<Point>& data)
        : data_(data), n_(data.order), inverses_(n_ * n_), takes_(data.stabilizer.size()) {
        for (int cell = 0; cell < n_ * n_; ++cell)
            for (int x = 0; x < 2 * n_; ++x) inverses_[cell][transversal(cell)[x]] = x;
        for (std::size_t o = 0; o < takes_.size(); ++o) {
            takes_[o].assign(2 * n_ * n_ * words(o), 0);
            for (std::size_t s = 0; s < data.stabilizer_size[o]; ++s)
                for (int x = 0; x < 2 * n_; ++x)
                    takes_[o][offset(o, x, element(o, s)[x]) + s / 64] |= Word{1} << s % 64;
        }
    }

    // Visits the elements from cell `from` to cell `to` that meet the demands, while `visit` is true.
    template <class Visit>
    void select(int from, int to, const std::vector<Demand>& demands, Poll& poll,
                Visit visit) const {
        const int o = data_.orbit[from];
        if (o != data_.orbit[to]) return;
        std::vector<std::pair<const Word*, Word>> masks;
        masks.reserve(demands.size());
        for (const Demand& d : demands)
            masks.emplace_back(&takes_[o][offset(o, inverses_[from][d.point], inverses_[to][d.image])],
                               d.holds ? 0 : ~Word{0});
        const std::size_t size = data_.stabilizer_size[o];
        poll.tick(words(o) + demands.size());
        for (std::size_t w = 0; w < words(o); ++w) {
            Word alive = size - 64 * w >= 64 ? ~Word{0} : (Word{1} << size % 64) - 1;
            for (std::size_t i = 0; alive && i < masks.size(); ++i)
                alive &= masks[i].first[w] ^ masks[i].second;
            for (; alive; alive &= alive - 1) {
                const Point* s = element(o, 64 * w + __builtin_ctzll(alive));
                Permutation g{};
                for (int x = 0; x < 2 * n_; ++x) g[x] = transversal(to)[s[inverses_[from][x]]];
                poll.tick(n_);
                if (!visit(g)) return;
            }
        }
    }

private:
    const Point* transversal(int cell) const { return data_.transversal + 2 * n_ * cell; }
    const Point* element(int o, std::size_t s) const { return data_.stabilizer[o] + 2 * n_ * s; }
    std::size_t words(std::size_t o) const { return (data_.stabilizer_size[o] + 63) / 64; }
    std::size_t offset(std::size_t o, int point, int image) const {
        return (point * n_ + (image < n_ ? image : image - n_)) * words(o);
    }

    const CellData<Point>& data_;
    const int n_;
    std::vector<Permutation> inverses_;
    std::vector<std::vector<Word>> takes_;
};

}  // namespace hadaloop
