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

private:
    using Bucket = std::vector<std::size_t>;
    static constexpr int FIRST_REPEATS = 4, LAST_REPEATS = 32, WALKS_PER_REPEAT = 500;
    static constexpr std::size_t MAX_LEAVES = 1 << 20;
    static constexpr std::size_t BUDGETS[] = {0, 1 << 10, 1 << 13, 1 << 16};  // nodes at one depth

    struct Leaf {
        std::size_t member;
        std::array<Byte, 2 * N> lines;
    };

    Node<N> walk() {
        poll_.tick(1 << 10);
        Node<N> node = refiner_.root(random_.below(n_));
        for (int depth = 0; !node.is_leaf() && depth < 2 * n_; ++depth)
            node = refiner_.child(node, random_.below(node.cell_size));
        return node;
    }

    // Whether the entries, in the orders of the two leaves, differ only by signs of lines.
    bool agree(const Leaf& own, const Leaf& other) {
        other_.load(members_, other.member);
        Byte first[N], differences = 0;
        for (int a = 0, n = n_; a < n; ++a) {
            const Byte *x = refiner_.matrix.entries[0][own.lines[a]], *y = other_.entries[0][other.lines[a]];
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
            const Node<N> node = walk();
            if (!node.is_leaf()) continue;
            Leaf leaf{i, {}};
            refiner_.order(node, leaf.lines.data());
            const Leaf* met = known(node.trace, leaf, leaves_.size() < MAX_LEAVES);
            if (met && met->member == i) {
                --repeats;
            } else if (met && agree(leaf, *met)) {
                leaders_[i] = leaders_[met->member];
                return;
            }
        }
    }

    Bucket merge(const Bucket& bucket, int repeats) {
        if (bucket.size() < 2) return bucket;
        leaves_ = {};
        Bucket left;
        for (std::size_t i : bucket) {
            dispatch(members_.isa, [&] { place(i, repeats); });
            if (leaders_[i] == static_cast<std::int64_t>(i)) left.push_back(i);
        }
        return left;
    }

    // Hashes the traces of all nodes at a depth, and goes on below those with the rarest trace.
    Word invariant(std::size_t i, std::size_t budget) {
        refiner_.load(members_, i);
        std::vector<Node<N>> nodes, children;
        for (int column = 0; column < n_; ++column) nodes.push_back(refiner_.root(column));
        Word hash = 0;
        for (int depth = 0; depth < 2 * n_; ++depth) {
            const auto [trace, count] = rarest(nodes, hash);
            std::size_t size = 0;
            for (const auto& node : nodes)
                if (node.trace == trace && !node.is_leaf()) size += node.cell_size;
            if (!size || size > budget) break;
            children.clear();
            for (const auto& node : nodes)
                for (int k = 0; node.trace == trace && !node.is_leaf() && k < node.cell_size; ++k) {
                    children.push_back(refiner_.child(node, k));
                    poll_.tick(1 << 8);
                }
            nodes.swap(children);
        }
        return hash;
    }

    __attribute__((noinline)) static std::pair<Word, std::size_t> rarest(
        const std::vector<Node<N>>& nodes, Word& hash) {
        std::map<Word, std::size_t> counts;
        hash = scramble(hash);
        for (const auto& node : nodes) ++counts[node.trace], hash += scramble(node.trace);
        return *std::min_element(counts.begin(), counts.end(),
                                 [](const auto& a, const auto& b) { return a.second < b.second; });
    }

    void separate(Bucket tied, std::size_t round) {
        if (round == 1) tied = merge(tied, LAST_REPEATS);
        if (tied.size() < 2 || round == std::size(BUDGETS)) return;
        std::map<Word, Bucket> parts;
        for (std::size_t i : tied) {
            const Word found = dispatch(members_.isa, [&] { return invariant(i, BUDGETS[round]); });
            parts[invariants_[i] = scramble(invariants_[i] + found)].push_back(i);
        }
        for (const auto& [_, part] : parts) separate(part, round + 1);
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
