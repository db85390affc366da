// Colour refinement on a matrix that is normalized at a cell of row 0.
//
// The automorphisms of a cocyclic matrix are transitive on the rows, so row 0 is as good as any.
// Every step commutes with equivalences, so a node's trace is an invariant of its choices.
#pragma once
#include "matrix.hpp"

namespace hadaloop {

template <int N>
struct Node {
    alignas(64) Colour colours[2][N];
    int column;  // at which the matrix is normalized
    int cell_axis, cell_size;  // of the largest cell; the size is 1 at a leaf
    Colour cell_colour;
    Word trace;

    bool is_leaf() const { return cell_size == 1; }
};

template <int N>
class Refiner {
public:
    Matrix<N> matrix;

    void load(const Members& members, std::size_t i) {
        if (i == loaded_) return;
        matrix.load(members, loaded_ = i);
        n_ = matrix.n;
        for (int axis = 0; axis < 2; ++axis) {
            for (int line = 0; line < (matrix.has_loop ? 1 : n_); ++line)
                matrix.profile(axis, profile_[axis][line], line);
            for (int a = 0; a < n_; ++a)
                for (int b = 0; b < N; ++b) masks_[axis][a][b] = -matrix.entries[axis][a][b];
        }
    }

    Node<N> root(int column) const {
        Node<N> node{};
        node.column = column;
        mark(node, 0, 0);
        mark(node, 1, column);
        refine(node);
        return node;
    }

    // Fixes the line with this number in the largest cell.
    Node<N> child(Node<N> node, int number) const {
        int line = 0;
        while (node.colours[node.cell_axis][line] != node.cell_colour || number--) ++line;
        mark(node, node.cell_axis, line);
        refine(node);
        return node;
    }

    // The lines of each axis in the order of their colours, at a leaf.
    void order(const Node<N>& node, Byte* lines) const {
        for (int axis = 0; axis < 2; ++axis) {
            Colour ranks[N] = {};
            for (int a = 0; a < n_; ++a)
                for (int b = 0; b < N; ++b) ranks[b] += node.colours[axis][a] < node.colours[axis][b];
            for (int a = 0; a < n_; ++a) lines[axis * n_ + ranks[a]] = a;
        }
    }

private:
    static Colour mix(Colour x) {
        x = (x ^ x >> 15) * 0x2c1b3c6du;
        x = (x ^ x >> 12) * 0x297a2d39u;
        return x ^ x >> 15;
    }

    void mark(Node<N>& node, int axis, int line) const {
        for (int a = 0; a < n_; ++a) {
            Colour& colour = node.colours[axis][matrix.has_loop ? matrix.translate(axis, a, line) : a];
            colour = mix(colour + profile_[axis][matrix.has_loop ? 0 : line][a] + 2);
        }
    }

    // Each line across the axis gets the sum of the colours at its normalized minus signs.
    void spread(Node<N>& node, int axis) const {
        const std::uint16_t* own = axis ? masks_[0][0] : masks_[1][node.column];
        const std::uint16_t* across = axis ? masks_[1][node.column] : masks_[0][0];
        const std::uint16_t corner = masks_[0][0][node.column];
        alignas(64) std::uint16_t sums[N] = {};
        std::uint16_t total = 0, flipped = 0;
        alignas(64) std::uint16_t signed_colours[N];
        for (int a = 0; a < N; ++a) {
            const std::uint16_t colour = a < n_ ? node.colours[axis][a] : 0, sign = own[a] ^ corner;
            total += colour;
            flipped += colour & sign;
            signed_colours[a] = (colour ^ sign) - sign;
        }
        for (int a = 0; a < n_; ++a)
            for (int b = 0; b < N; ++b) sums[b] += signed_colours[a] & masks_[axis][a][b];
        for (int b = 0; b < N; ++b) {
            const std::uint16_t sum = sums[b] + flipped;
            const std::uint16_t normalized = across[b] ? total - sum : sum;
            node.colours[1 - axis][b] = mix(node.colours[1 - axis][b] + normalized);
        }
    }

    // Finds the largest cell, and returns the sum of the squares of all cells' sizes.
    int survey(Node<N>& node) const {
        int squares = 0;
        node.cell_size = 0;
        for (int axis = 0; axis < 2; ++axis) {
            const Colour* colours = node.colours[axis];
            Colour sizes[N] = {};
            for (int a = 0; a < n_; ++a)
                for (int b = 0; b < N; ++b) sizes[b] += colours[a] == colours[b];
            Word best = 0;
            for (int b = 0; b < n_; ++b) {
                squares += sizes[b];
                best = std::max(best, Word(sizes[b]) << 32 | colours[b]);
            }
            if (static_cast<int>(best >> 32) > node.cell_size)
                node.cell_axis = axis, node.cell_size = best >> 32, node.cell_colour = best;
        }
        return squares;
    }

    void refine(Node<N>& node) const {
        for (int before = 1 << 30;;) {
            for (int axis : {0, 1, 0, 1}) spread(node, axis);
            const int squares = survey(node);
            if (node.is_leaf() || squares >= before) break;
            before = squares;
        }
        Word sum = 0;
        for (int axis = 0; axis < 2; ++axis)
            for (int a = 0; a < n_; ++a) sum += scramble(Word(node.colours[axis][a]) << 1 | axis);
        node.trace = sum;
    }

    int n_ = 0;
    std::size_t loaded_ = -1;
    Colour profile_[2][N][N];
    alignas(64) std::uint16_t masks_[2][N][N];
};

}  // namespace hadaloop
