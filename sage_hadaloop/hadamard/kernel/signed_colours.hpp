// Colour refinement on a Hadamard matrix, from the product of three rows.
//
// That product gives every column a sign. A line has a colour, which negating it does not change, and
// a sign, or 0 while nothing tells it from its negative. Each step commutes with equivalences. Colours
// are hashes, but a collision only leaves a cell larger, and then the search branches there.
#pragma once
#include "lines.hpp"
#include "poll.hpp"

namespace hadaloop::triples {

using Hash = std::uint32_t;
constexpr int ROWS = 0, COLUMNS = 1;

struct Root {
    std::array<int, 3> rows;
    bool is_ordered;
};

struct Colouring {
    std::array<std::vector<Hash>, 2> colours;
    std::array<std::vector<std::int32_t>, 2> signs;
    Word trace = 0;  // an invariant; it is smaller where the columns have more cells
    int cells = 0;
    Hash largest = 0;  // the colour of the largest cell of columns
};

class SignMatrix {
public:
    SignMatrix(const Word* words, int order, int isa, Poll& poll)
        : n(order),
          limbs(limbs_for(order)),
          all(ones(order)),
          lines{Lines({words, words + std::size_t(n) * limbs}, n, isa), Lines(transposed(words, n), n, isa)},
          isa_(isa),
          poll_(poll),
          distances_(n + BLOCK),
          closed_(weight(0) + (n - 1) * weight(n / 2)) {
        std::size_t size = 16;
        while (size < 4 * std::size_t(n)) size *= 2;
        cells_.resize(size);
    }

    const int n, limbs;
    const Bits all;
    const std::array<Lines, 2> lines;
    std::vector<Hash> pair_colours;  // an invariant of each pair of rows, if one is at hand

    bool is_hadamard() {
        for (int row = 0; row < n; ++row) {
            lines[ROWS].distances(lines[ROWS][row], all.data(), distances_.data());
            if (n % 2 != 0 || std::count(distances_.data(), distances_.data() + n, n / 2) != n - 1)
                return false;
        }
        return true;
    }

    // Whether the product of any three rows is a row, as in Sylvester's matrix.
    bool is_linear() const {
        std::vector<std::pair<int, Bits>> basis;
        for (int i = 1; i < n && (1 << basis.size()) <= n; ++i) {
            Bits row{};
            const bool is_negated = bit_of(lines[ROWS][0], 0) != bit_of(lines[ROWS][i], 0);
            for (int w = 0; w < limbs; ++w)
                row[w] = lines[ROWS][0][w] ^ lines[ROWS][i][w] ^ (is_negated ? all[w] : 0);
            for (const auto& [pivot, known] : basis) {
                if (!bit_of(row.data(), pivot)) continue;
                for (int w = 0; w < limbs; ++w) row[w] ^= known[w];
            }
            const auto* first = std::find_if(row.begin(), row.end(), [](Word word) { return word != 0; });
            if (first != row.end())
                basis.emplace_back(64 * (first - row.begin()) + __builtin_ctzll(*first), row);
        }
        return (1 << basis.size()) == n;
    }

    // A closed triple, whose product is a row, tells refinement nothing.
    bool is_closed(Hash profile) const { return profile == closed_; }

    // The distance of each row from the product of three.
    const std::int32_t* distances(int a, int b, int c) {
        Bits product;  // NOLINT(cppcoreguidelines-pro-type-member-init)
        const Lines& rows = lines[ROWS];
        for (int w = 0; w < limbs; ++w) product[w] = rows[a][w] ^ rows[b][w] ^ rows[c][w];
        rows.distances(product.data(), all.data(), distances_.data());
        poll_.tick(n * limbs / BLOCK + 8);
        return distances_.data();
    }

    // For each c that is listed, a hash of the multiset |Hy|, where y is the product of rows a, b and c.
    void profiles(int a, int b, const int* thirds, int count, Hash* out) {
        dispatch(isa_, [&] {
            for (int k = 0; k < count; ++k) {
                const std::int32_t* found = distances(a, b, thirds[k]);
                Hash sum = 0;
                for (int i = 0; i < n; ++i) sum += weight(found[i]);
                out[k] = sum;
            }
        });
    }

    Hash profile(int a, int b, int c) {
        Hash found = 0;
        profiles(a, b, &c, 1, &found);
        return found;
    }

    Colouring root(const Root& root) {
        Colouring node;
        for (int axis : {ROWS, COLUMNS}) node.colours[axis].assign(n, 0), node.signs[axis].assign(n, axis);
        for (int k = 0; k < 3; ++k) {
            node.colours[ROWS][root.rows[k]] = mix(root.is_ordered ? k + 1 : 1);
            const Word* row = lines[ROWS][root.rows[k]];
            for (int j = 0; j < n; ++j) node.signs[COLUMNS][j] *= bit_of(row, j) ? -1 : 1;
        }
        if (!pair_colours.empty()) {
            for (const int row : root.rows) {
                for (int i = 0; i < n; ++i) node.colours[ROWS][i] += pair_colours[row * n + i];
            }
        }
        dispatch(isa_, [&] { refine(node); });
        return node;
    }

    // Gives a column a colour of its own. Its entries then sign and split the rows.
    Colouring child(Colouring node, int column) {
        node.colours[COLUMNS][column] = mix(node.colours[COLUMNS][column] + 1);
        Bits vector{}, mask{};
        mask[column / 64] = Word{1} << column % 64;
        if (node.signs[COLUMNS][column] < 0) vector = mask;
        dispatch(isa_, [&] {
            absorb(node, ROWS, vector, mask);
            refine(node);
        });
        return node;
    }

private:
    static Hash mix(Hash x) {
        x = (x ^ x >> 15) * 0x2c1b3c6dU + 0x9e3779b9U;
        x = (x ^ x >> 12) * 0x297a2d39U;
        return x ^ x >> 15;
    }

    Hash weight(int distance) const {
        const Hash x = Hash(std::abs(n - 2 * distance)) * 0x9e3779b1U;
        return (x ^ x >> 15) * (x | 1);
    }

    void absorb(Colouring& node, int axis, const Bits& vector, const Bits& mask) {
        int places = 0;
        for (int w = 0; w < limbs; ++w) places += popcount(mask[w]);
        lines[axis].distances(vector.data(), mask.data(), distances_.data());
        Hash* __restrict colours = node.colours[axis].data();
        std::int32_t* __restrict signs = node.signs[axis].data();
        const std::int32_t* __restrict found = distances_.data();
        for (int i = 0, count = n; i < count; ++i) {
            const int product = places - 2 * found[i];
            const int sign = signs[i] != 0 ? signs[i] : int(product > 0) - int(product < 0);
            signs[i] = sign;
            colours[i] = mix(colours[i] + Hash(sign * product));
        }
        poll_.tick(n * limbs / BLOCK + n);
    }

    // The lines of an axis get the weights 1 and -1 by their colours, and those across get their sums.
    void spread(Colouring& node, int axis) {
        Bits vector, mask;  // NOLINT(cppcoreguidelines-pro-type-member-init)
        for (int w = 0; w < limbs; ++w) {
            const Hash* colours = node.colours[axis].data() + 64 * w;
            const std::int32_t* signs = node.signs[axis].data() + 64 * w;
            Word bits = 0, signed_lines = 0;
            for (Word k = 0, count = std::min(64, n - 64 * w); k < count; ++k) {
                bits |= Word((colours[k] ^ Hash(signs[k])) >> 31) << k;
                signed_lines |= Word(signs[k] & 1) << k;
            }
            vector[w] = bits, mask[w] = signed_lines;
        }
        absorb(node, 1 - axis, vector, mask);
    }

    void count_cells(Colouring& node) {
        std::fill(cells_.begin(), cells_.end(), 0);
        Word largest = 0;
        node.cells = 0;
        for (const Hash colour : node.colours[COLUMNS]) {
            std::size_t place = colour & (cells_.size() - 1);
            while (cells_[place] != 0 && Hash(cells_[place]) != colour)
                place = (place + 1) & (cells_.size() - 1);
            node.cells += int(cells_[place] == 0);
            cells_[place] = (cells_[place] | colour) + (Word{1} << 32);
            largest = std::max(largest, cells_[place]);
        }
        node.largest = Hash(largest);
    }

    void refine(Colouring& node) {
        for (int idle = 0; idle < 2 && node.cells < n;) {
            for (int axis : {COLUMNS, ROWS, COLUMNS, ROWS}) spread(node, axis);
            const int before = node.cells;
            count_cells(node);
            idle = node.cells > before ? 0 : idle + 1;
            node.cells = std::max(node.cells, node.cells == n ? n : std::min(before, n - 1));
        }
        Word sum = 0;
        for (int axis : {ROWS, COLUMNS}) {
            for (const Hash colour : node.colours[axis]) sum += Word(colour) * (colour | 1);
        }
        node.trace = Word(n - node.cells) << 48 | scramble(sum) >> 16;
    }

    int isa_;
    Poll& poll_;
    std::vector<std::int32_t> distances_;
    Hash closed_;
    std::vector<Word> cells_;  // an open table: the size of a cell, above its colour
};

}  // namespace hadaloop::triples
