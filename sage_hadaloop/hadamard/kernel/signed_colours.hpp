// Colour refinement on a Hadamard matrix, from the product of three rows.
//
// That product gives every column a sign. A line has a colour, which negating it does not change, and
// a sign, or 0 while nothing tells it from its negative. Each step commutes with equivalences. Colours
// are hashes, but a collision only leaves a cell larger, and then the search branches there. Refinement
// starts from the colours of closed_colours.hpp, and turns to those of the pairs where the signs tell no
// more.
#pragma once
#include <numeric>

#include "closed_colours.hpp"

namespace hadaloop::triples {

struct Root {
    std::array<int, 3> rows;
    bool is_ordered;
};

struct Colouring {
    std::array<std::vector<Hash>, 2> colours;
    std::array<std::vector<std::int32_t>, 2> signs;
    Word trace = 0;  // an invariant; it is smaller where the columns have more cells
    int cells = 0;
    Hash largest = 0, smallest = 0;  // the colours of two cells of columns, each with more than one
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
    std::array<Lines, 2> lines;
    std::array<AxisColours, 2>
        colours;  // invariants. They are empty until the matrix is known to be Hadamard

    void find_colours() { colours = std::move(ClosedColours(lines, n, isa_, poll_).axes); }
    void transpose() {
        std::swap(lines[ROWS], lines[COLUMNS]), std::swap(colours[ROWS], colours[COLUMNS]);
        std::swap(profile_sums_[ROWS], profile_sums_[COLUMNS]);
    }
    // How many profiles cost as much as counting those of all triples.
    double counting_cost() const { return double(n) * n * n / (n <= MOST_ORDER_TABULATED ? 18 : 6); }
    bool is_linear() const { return NormalizedLines(lines[ROWS], n).is_linear(); }
    int profile_work() const { return n * limbs / BLOCK + 8; }
    bool has_counted() const { return colours[ROWS].is_counted || colours[COLUMNS].is_counted; }
    bool has_pair_colours() const { return !colours[ROWS].pairs.empty(); }
    Hash pair_colour(int a, int b) const { return has_pair_colours() ? colours[ROWS].pairs[a * n + b] : 0; }
    Hash third_colour(int a, int b, int c) const { return pair_colour(a, c) * 0x10000 + pair_colour(b, c); }

    int colour_count(int axis) const {
        std::vector<Hash> sorted = colours[axis].lines;
        std::sort(sorted.begin(), sorted.end());
        return int(std::unique(sorted.begin(), sorted.end()) - sorted.begin());
    }

    bool is_hadamard() {
        for (int row = 0; row < n; ++row) {
            lines[ROWS].distances(lines[ROWS][row], all.data(), distances_.data());
            if (n % 2 != 0 || std::count(distances_.data(), distances_.data() + n, n / 2) != n - 1)
                return false;
        }
        return true;
    }

    // Whether some signed images of the rows and then the columns take every entry to that of the other.
    bool maps_to(const SignMatrix& other, const std::vector<int>& map) const {
        for (int i = 0; i < n; ++i) {
            for (int j = 0; j < n; ++j) {
                const bool image = bit_of(other.lines[ROWS][map[i] / 2], map[n + j] / 2);
                if ((bit_of(lines[ROWS][i], j) != image) != ((map[i] ^ map[n + j]) % 2 != 0)) return false;
            }
        }
        return true;
    }

    // A closed triple, whose product is a row, tells refinement nothing.
    bool is_closed(Hash profile) const { return profile == closed_; }

    // The distance of each row from the product of three.
    const std::int32_t* distances(int a, int b, int c) {
        Bits product;  // NOLINT(cppcoreguidelines-pro-type-member-init)
        const Lines& rows = lines[ROWS];
        for (int w = 0; w < limbs; ++w) product[w] = rows[a][w] ^ rows[b][w] ^ rows[c][w];
        rows.distances(product.data(), all.data(), distances_.data());
        poll_.tick(profile_work());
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

    // Colours each pair of rows by the profiles of all triples through it, and each row by its pairs. The
    // pair a > b has the place a·n + b. `alike` may give for each place an earlier one in its orbit, or
    // itself.
    void count_profiles(const std::vector<int>& alike = {}) {
        AxisColours& known = colours[ROWS];
        if (std::exchange(known.is_counted, true)) return;
        std::vector<Hash>& sums = profile_sums_[ROWS];
        if (sums.empty()) sums = profile_sums(alike);
        known.pairs.resize(sums.size());
        for (int a = 1; a < n; ++a) {
            for (int b = 0; b < a; ++b) {
                const PairColour colour = shortened(known.pairs[a * n + b] + sums[a * n + b]);
                known.pairs[a * n + b] = known.pairs[b * n + a] = colour;
                known.lines[a] += mix(colour), known.lines[b] += mix(colour);
            }
        }
    }

    // Orders triples by their profiles, the flattest first: refinement makes most of the least special ones.
    Word rank(int a, int b, int c) {
        return dispatch(isa_, [&] {
            const std::int32_t* found = distances(a, b, c);
            Hash flatness = 0, profile = 0;
            for (int i = 0; i < n; ++i) flatness += std::abs(n - 2 * found[i]), profile += weight(found[i]);
            return Word{~flatness} << 32 | profile;
        });
    }

    Colouring root(const Root& root) {
        return dispatch(isa_, [&] {
            Colouring node = unrefined(root);
            refine(node);
            return node;
        });
    }

    // An invariant of a triple from the first steps of its refinement. It costs a fraction of the trace.
    Word glance(const Root& root) {
        return dispatch(isa_, [&] {
            Colouring node = unrefined(root);
            for (int round = 0; round < 3; ++round) spread(node, COLUMNS), spread(node, ROWS);
            return hash_of(node);
        });
    }

    // Gives a column a colour of its own. Its entries then sign and split the rows.
    Colouring child(Colouring node, int column) {
        node.colours[COLUMNS][column] = mix(node.colours[COLUMNS][column] + 1);
        add_pair_colours(node, COLUMNS, column, node.colours[COLUMNS][column] | 1);
        poll_.tick(std::size_t(n) * 32);  // for the leaf that mostly follows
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
    static constexpr int MOST_ORDER_TABULATED = 400;  // the profiles of all triples then take 42 MB

    // The triples a > b > c of a pair are neighbours in the table of all profiles.
    static std::size_t first_triple(std::size_t a, std::size_t b) {
        return (a * (a - 1) * (a - 2) + 3 * b * (b - 1)) / 6;
    }

    // Four rows give one term to the profiles of four triples, so each quadruple is looked at once.
    std::vector<Hash> all_profiles() {
        std::vector<Hash> table(first_triple(n, 0) + BLOCK, 3 * weight(n / 2));
        const Lines& rows = lines[ROWS];
        dispatch(isa_, [&] {
            Bits product{};
            for (int a = 3; a < n; ++a) {
                for (int b = 2; b < a; ++b) {
                    Hash* __restrict without_c = &table[first_triple(a, b)];
                    for (int c = 1; c < b; ++c) {
                        for (int w = 0; w < limbs; ++w) product[w] = rows[a][w] ^ rows[b][w] ^ rows[c][w];
                        rows.distances(product.data(), all.data(), distances_.data(), c);
                        Hash* __restrict without_b = &table[first_triple(a, c)];
                        Hash* __restrict without_a = &table[first_triple(b, c)];
                        const std::int32_t* __restrict found = distances_.data();
                        Hash sum = 0;
                        for (int d = 0; d < c; ++d) {
                            const Hash term = weight(found[d]);
                            sum += term, without_a[d] += term, without_b[d] += term, without_c[d] += term;
                        }
                        without_c[c] += sum;
                    }
                    poll_.tick(std::size_t(b) * profile_work() / 3);
                }
            }
        });
        return table;
    }

    std::vector<Hash> profile_sums(const std::vector<int>& alike) {
        const bool is_tabulated = alike.empty() && n <= MOST_ORDER_TABULATED;
        const std::vector<Hash> table = is_tabulated ? all_profiles() : std::vector<Hash>();
        std::vector<Hash> sums(std::size_t(n) * n), found(n);
        std::vector<int> rows(n);
        std::iota(rows.begin(), rows.end(), 0);
        for (int a = 1; a < n; ++a) {
            for (int b = 0, place = a * n; b < a; ++b, ++place) {
                if (alike.empty()) {
                    if (!is_tabulated) profiles(a, b, rows.data(), b, found.data());
                    const Hash* own = is_tabulated ? &table[first_triple(a, b)] : found.data();
                    assert(b == 0 || own[0] == profile(a, b, 0));
                    for (int c = 0; c < b; ++c) {
                        const Hash term = mix(own[c]);
                        sums[place] += term, sums[a * n + c] += term, sums[b * n + c] += term;
                    }
                } else if (alike[place] == place) {
                    profiles(a, b, rows.data(), n, found.data());
                    for (int c = 0; c < n; ++c) sums[place] += c == a || c == b ? 0 : mix(found[c]);
                } else {
                    sums[place] = sums[alike[place]];
                }
            }
        }
        return sums;
    }

    Colouring unrefined(const Root& root) const {
        const auto [a, b, c] = root.rows;
        assert(a != b && a != c && b != c);
        Colouring node;
        for (int axis : {ROWS, COLUMNS}) node.colours[axis] = colours[axis].lines, node.signs[axis].resize(n);
        for (int w = 0; w < limbs; ++w) {
            const Word product = lines[ROWS][a][w] ^ lines[ROWS][b][w] ^ lines[ROWS][c][w];
            std::int32_t* signs = node.signs[COLUMNS].data() + 64 * w;
            for (Word k = 0, count = std::min(64, n - 64 * w); k < count; ++k)
                signs[k] = 1 - 2 * int(product >> k & 1);
        }
        for (int k = 0; k < 3; ++k) {
            const Hash role = mix(root.is_ordered ? k + 1 : 1) | 1;
            node.colours[ROWS][root.rows[k]] += role;
            add_pair_colours(node, ROWS, root.rows[k], role);
        }
        return node;
    }

    static Word hash_of(const Colouring& node) {
        Word sum = 0;
        for (int axis : {ROWS, COLUMNS}) {
            for (const Hash colour : node.colours[axis]) sum += Word(colour) * (colour | 1);
        }
        return scramble(sum);
    }

    void add_pair_colours(Colouring& node, int axis, int line, Hash factor) const {
        if (colours[axis].pairs.empty()) return;
        for (int i = 0; i < n; ++i) node.colours[axis][i] += factor * colours[axis].pairs[line * n + i];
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

    // Each line gets the sum of the others' colours, weighted by the colours of its pairs.
    void spread_by_pairs(Colouring& node, int axis) {
        if (colours[axis].pairs.empty()) return;
        std::vector<PairColour> weights(n);
        std::transform(node.colours[axis].begin(), node.colours[axis].end(), weights.begin(), shortened);
        for (int i = 0; i < n; ++i) {
            const PairColour* pairs = colours[axis].pairs.data() + i * n;
            Hash sum = 0;
            for (int j = 0, count = n; j < count; ++j) sum += Hash(pairs[j] * weights[j]);
            node.colours[axis][i] = mix(node.colours[axis][i] + sum);
        }
        poll_.tick(n * n / 16);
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
        if (node.cells == n) return;
        Word smallest = ~Word{0};
        for (const Word cell : cells_) smallest = std::min(smallest, cell >> 33 != 0 ? cell : ~Word{0});
        node.largest = Hash(largest), node.smallest = Hash(smallest);
    }

    void refine(Colouring& node) {
        for (int idle = 0; idle < 2 && node.cells < n;) {
            // The pairs are costly, and small cells are split sooner by fixing a column.
            if (idle > 0 && 4 * node.cells < n) spread_by_pairs(node, COLUMNS), spread_by_pairs(node, ROWS);
            for (int axis : {COLUMNS, ROWS, COLUMNS, ROWS}) spread(node, axis);
            const int before = node.cells;
            count_cells(node);
            idle = node.cells > before ? 0 : idle + 1;
            node.cells = std::max(node.cells, node.cells == n ? n : std::min(before, n - 1));
        }
        node.trace = Word(n - node.cells) << 48 | hash_of(node) >> 16;
    }

    int isa_;
    Poll& poll_;
    std::vector<std::int32_t> distances_;
    Hash closed_;
    std::array<std::vector<Hash>, 2> profile_sums_;  // kept, since the colours may start afresh
    std::vector<Word> cells_;                        // an open table: the size of a cell, above its colour
};

}  // namespace hadaloop::triples
