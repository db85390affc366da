// Affine maps on words of 64 or 128 bits, and the conditions that they define.
#pragma once
#include "words.hpp"

namespace hadaloop {

// The sizes of the fixed buffers. The bindings refuse what would not fit.
constexpr int MAX_ORDER = 128;         // bits in a word, and unknowns in a level
constexpr int MAX_POINTS = 2 * MAX_ORDER;  // of an extension
constexpr int MAX_SHIFTS = 128;        // maps that `Shifts` applies at once

// `count` affine maps on `bits` bits. Each is the images of the unit vectors, then its offset.
struct MapList {
    const Word* data = nullptr;
    int count = 0, bits = 0, limbs = 1;

    Wide image(int map, int bit) const {
        const Word* at = data + (static_cast<std::size_t>(map) * (bits + 1) + bit) * limbs;
        return limbs > 1 ? Wide(at[1]) << 64 | at[0] : at[0];
    }
};

template <class W>
class AffineMap {
public:
    explicit AffineMap(W constant) : offset_(constant) {}

    AffineMap(const MapList& list, int map)
        : offset_(list.image(map, list.bits)), tables_((list.bits + 7) / 8) {
        for (int byte = 0; byte < static_cast<int>(tables_.size()); ++byte) {
            auto& table = tables_[byte];
            for (int bit = 0; bit < 8; ++bit) {
                const W image = 8 * byte + bit < list.bits ? list.image(map, 8 * byte + bit) : 0;
                for (int low = 0; low < 1 << bit; ++low) table[low | 1 << bit] = table[low] ^ image;
            }
        }
    }

    W linear(W x) const {
        W image = 0;
        for (const auto& table : tables_) {
            image ^= table[x & 255];
            x >>= 8;
        }
        return image;
    }

    W operator()(W x) const { return linear(x) ^ offset_; }

private:
    W offset_;
    std::vector<std::array<W, 256>> tables_;
};

template <class W>
std::vector<AffineMap<W>> compile(const MapList& list) {
    std::vector<AffineMap<W>> maps;
    for (int i = 0; i < list.count; ++i) maps.emplace_back(list, i);
    return maps;
}

// A word is a solution when every row that it defines is balanced.
template <class W>
struct Conditions {
    std::vector<AffineMap<W>> rows;
    int half;

    Conditions(const MapList& list, int width) : rows(compile<W>(list)), half(width / 2) {
        if (rows.empty()) rows.emplace_back((W{1} << half) - 1);
    }

    // The vector filters read a fixed number of rows, so short lists wrap around.
    const AffineMap<W>& row(int index) const { return rows[index % rows.size()]; }

    bool hold(W x, std::size_t first = 0) const {
        for (std::size_t r = first; r < rows.size(); ++r)
            if (popcount(rows[r](x)) != half) return false;
        return true;
    }

    // For candidates that meet some rows already, without knowing which: it starts at the row that
    // failed last.
    bool hold_in_turn(W x) {
        for (std::size_t left = rows.size(); left; --left) {
            if (popcount(rows[failed_](x)) != half) return false;
            if (++failed_ == rows.size()) failed_ = 0;
        }
        return true;
    }

private:
    std::size_t failed_ = 0;
};

}  // namespace hadaloop
