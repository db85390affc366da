// Merges equivalent matrices by random walks, and separates the rest by exact invariants.
//
// A walk fixes random lines until all colours differ. When it ends at a leaf of another matrix, the
// two orders of the lines give an equivalence, which is verified on the entries. So a merge is
// certain, whatever the hashes and the seed. Leaders that nothing separates are left to bliss.
#pragma once
#include <map>
#include <memory>
#include <unordered_map>

#include "refinement.hpp"

namespace hadaloop {

template <int N>
class Walks {
public:
    Walks(const Members& members, Word seed, std::int64_t* leaders, Word* invariants)
        : members_(members), n_(members.order), poll_(members.should_stop), random_(seed),
          leaders_(leaders), invariants_(invariants) {}

    // Sorts members that may be equivalent.
    void sort(std::size_t begin, std::size_t end) {
        Bucket bucket;
        for (std::size_t i = begin; i < end; ++i) bucket.push_back(leaders_[i] = i), invariants_[i] = 0;
        separate(merge(bucket, FIRST_REPEATS), 0);
        for (std::size_t i = begin; i < end; ++i) leaders_[i] = leaders_[leaders_[i]];
    }

protected:
    using Bucket = std::vector<std::size_t>;
    static constexpr int FIRST_REPEATS = 4, LAST_REPEATS = 32, WALKS_PER_REPEAT = 500;
    static constexpr std::size_t MAX_LEAVES = 1 << 20;
    static constexpr std::size_t FEW_NODES = 2, MAX_NODES = 1 << 14;
    static constexpr int MAX_DEPTH = 24;

    struct Leaf {
        std::size_t member;
        std::array<Byte, 2 * N> lines;
    };

    struct Weighted {
        Node<N> node;
        Word weight;  // how many nodes it stands for
    };
    using Front = std::vector<Weighted>;

    Node<N> walk(Node<N> node) {
        poll_.tick(1 << 10);
        for (int depth = 0; !node.is_leaf() && depth < 2 * n_; ++depth)
            node = refiner_.child(node, random_.below(node.cell_size));
        return node;
    }

    // Whether the entries, in the orders of the two leaves, differ only by signs of lines.
    bool agree(const Leaf& own, const Leaf& other, const Matrix<N>& matrix) const {
        Byte first[N], differences = 0;
        for (int a = 0, n = n_; a < n; ++a) {
            const Byte *x = refiner_.matrix.entries[0][own.lines[a]], *y = matrix.entries[0][other.lines[a]];
            Byte row[N];
            for (int b = 0; b < n; ++b) row[b] = x[own.lines[n + b]] ^ y[other.lines[n + b]];
            if (!a) std::copy_n(row, n, first);
            for (int b = 0; b < n; ++b) differences |= row[b] ^ row[0] ^ first[b] ^ first[0];
        }
        return !differences;
    }

    __attribute__((noinline)) const Leaf* known(Word trace, const Leaf& leaf, bool keep) {
        if (const auto found = leaves_.find(trace); found != leaves_.end()) return &found->second;
        if (keep) leaves_.emplace(trace, leaf);
        return nullptr;
    }

    // Walks until it meets an earlier member, or its own leaves so often that it should have.
    void place(std::size_t i, int repeats) {
        refiner_.load(members_, i);
        for (int walks = WALKS_PER_REPEAT * repeats; repeats && walks; --walks) {
            const Node<N> node = walk(refiner_.root(random_.below(n_)));
            if (!node.is_leaf()) continue;
            Leaf leaf{i, {}};
            refiner_.order(node, leaf.lines.data());
            const Leaf* met = known(node.trace, leaf, leaves_.size() < MAX_LEAVES);
            if (met && met->member == i) {
                --repeats;
            } else if (met) {
                other_.load(members_, met->member);
                if (!agree(leaf, *met, other_)) continue;
                leaders_[i] = leaders_[met->member];
                return;
            }
        }
    }

    Bucket merge(const Bucket& bucket, int repeats) {
        if (bucket.size() < 2) return bucket;
        leaves_ = decltype(leaves_)();
        Bucket left;
        for (std::size_t i : bucket) {
            dispatch(members_.isa, [&] { place(i, repeats); });
            if (leaders_[i] == static_cast<std::int64_t>(i)) left.push_back(i);
        }
        return left;
    }

    // Keeps one node for those that a verified automorphism takes to one another.
    void thin(Front& front) {
        leaves_ = decltype(leaves_)();
        Front kept;
        for (const Weighted& own : front) {
            std::size_t twin = kept.size();
            for (int repeats = 2, walks = 16; repeats && walks && twin == kept.size(); --walks) {
                const Node<N> node = walk(own.node);
                if (!node.is_leaf()) continue;
                Leaf leaf{kept.size(), {}};
                refiner_.order(node, leaf.lines.data());
                const Leaf* met = known(node.trace, leaf, true);
                if (met && met->member == kept.size()) --repeats;
                else if (met && carries(leaf, own.node, *met, kept[met->member].node) &&
                         agree(leaf, *met, refiner_.matrix))
                    twin = met->member;
            }
            if (twin == kept.size()) kept.push_back(own);
            else kept[twin].weight += own.weight;
        }
        front.swap(kept);
    }

    // Whether the map between two leaves takes one node to the other.
    bool carries(const Leaf& from, const Node<N>& source, const Leaf& to, const Node<N>& target) const {
        for (int k = 0; k < 2 * n_; ++k) {
            const int axis = k / n_, x = from.lines[k], y = to.lines[k];
            if (source.colours[axis][x] != target.colours[axis][y] ||
                (x == axis * source.column) != (y == axis * target.column))
                return false;
        }
        return true;
    }

    // Goes one level down. Returns a hash of the traces there, and keeps the nodes with the rarest.
    Word descend(std::size_t i, Front& front) {
        refiner_.load(members_, i);
        Front children;
        if (front.empty())
            for (int column = 0; column < n_; ++column) children.push_back({refiner_.root(column), 1});
        if (front.size() > FEW_NODES) thin(front);
        for (const auto& [node, weight] : front)
            for (int k = 0; k < node.cell_size; ++k) {
                children.push_back({node.is_leaf() ? node : refiner_.child(node, k), weight});
                poll_.tick(1 << 8);
            }
        return keep_rarest(children, front);
    }

    __attribute__((noinline)) static Word keep_rarest(const Front& nodes, Front& kept) {
        std::map<Word, Word> weights;
        Word hash = 0;
        for (const auto& [node, weight] : nodes) weights[node.trace] += weight, hash += weight * scramble(node.trace);
        const auto lighter = [](const auto& a, const auto& b) { return a.second < b.second; };
        const Word trace = std::min_element(weights.begin(), weights.end(), lighter)->first;
        kept.clear();
        for (const Weighted& own : nodes)
            if (own.node.trace == trace) kept.push_back(own);
        return hash;
    }

    // Tied leaders descend in step, so that giving up does not tell them apart.
    void separate(Bucket tied, int depth) {
        if (depth == 1) tied = merge(tied, LAST_REPEATS);
        const auto is_wide = [&](std::size_t i) { return fronts_[i].size() > MAX_NODES; };
        if (tied.size() > 1 && depth < MAX_DEPTH && std::none_of(tied.begin(), tied.end(), is_wide)) {
            std::map<Word, Bucket> parts;
            for (std::size_t i : tied) {
                const Word found = dispatch(members_.isa, [&] { return descend(i, fronts_[i]); });
                parts[invariants_[i] = scramble(invariants_[i] + found)].push_back(i);
            }
            for (const auto& [_, part] : parts) separate(part, depth + 1);
        }
        for (std::size_t i : tied) fronts_.erase(i);
    }

    const Members& members_;
    const int n_;
    Poll poll_;
    Random random_;
    std::int64_t* leaders_;
    Word* invariants_;
    Refiner<N> refiner_;
    Matrix<N> other_;
    std::unordered_map<Word, Leaf> leaves_;
    std::unordered_map<std::size_t, Front> fronts_;
};

// Each member gets an earlier member that it is equivalent to, or itself. Of the leaders in one
// bucket, those with different invariants are not equivalent.
inline void sort_buckets(const Members& members, const std::vector<std::size_t>& ends, Word seed,
                         std::int64_t* leaders, Word* invariants) {
    const auto sort_all = [&](auto walks) {
        for (std::size_t k = 0; k < ends.size(); ++k) walks->sort(k ? ends[k - 1] : 0, ends[k]);
    };
    if (members.order <= 64) return sort_all(std::make_unique<Walks<64>>(members, seed, leaders, invariants));
    sort_all(std::make_unique<Walks<128>>(members, seed, leaders, invariants));
}

}  // namespace hadaloop
