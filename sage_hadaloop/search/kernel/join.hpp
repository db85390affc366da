// Meet in the middle: joins pieces whose autocorrelations cancel, and tests the other rows.
//
// Right translations permute the cosets of K transitively and keep the hashes, and automorphisms
// that keep K keep the ranks. So the first piece may be taken to have the least rank, that rank as
// its hash, and to be the least of its images. With two cosets the
// sign of the second piece is free as well, since changing it adds a homomorphism.
#pragma once
#include <deque>

#include "orbits.hpp"
#include "pieces.hpp"

namespace hadaloop {

template <class Lane, class W, class Piece>
class Join {
public:
    Join(const Job& job, const Splitting& splitting, OrbitCollector<W>& found, Poll& poll)
        : job_(job), conditions_(job.rows, job.width), placements_(compile<W>(splitting.placements)),
          index_(splitting.placements.count), lister_(splitting, job.isa, poll), found_(found),
          poll_(poll), chosen_(index_), placed_(index_) {}

    // With two cosets, only a hash and its negative match. So the pieces go into bins by that pair,
    // and each bin is joined alone. The bins that do not fit into memory wait for another listing.
    void run(std::size_t bytes) {
        const std::size_t count = index_ > 2 ? 1 : std::clamp<Word>(lister_.end() >> 19, 16, 1 << 16);
        const std::size_t capacity = bytes / (sizeof(Entry) + 1);
        for (std::size_t begin = 0, end = count; begin < count; begin = std::exchange(end, count)) {
            std::vector<std::deque<Entry>> bins(count);
            std::size_t held = 0;
            lister_.list([&](Word hash, Piece piece) {
                const std::size_t bin = high(Wide(scramble(std::min(hash, -hash))) * count);
                if (bin < begin || bin >= end) return;
                bins[bin].push_back({hash, piece});
                for (++held; held > capacity && end > begin + 1; bins[end].clear()) held -= bins[--end].size();
            });
            for (std::size_t bin = begin; bin < end; ++bin) match(std::move(bins[bin]));
        }
    }

private:
    using Table = PieceTable<Piece>;
    using Bucket = typename Table::Bucket;

    struct __attribute__((packed)) Entry {
        Word hash;
        Piece piece;
    };

    void match(std::deque<Entry> entries) {
        pieces_ = Table();
        for (const Entry& entry : entries) {
            pieces_.insert(entry.hash, index_ > 2 ? lister_.rank(entry.hash, entry.piece) : entry.hash, entry.piece);
            poll_.tick(4);
        }
        for (const Bucket& bucket : pieces_.buckets) {
            if (bucket.hash != bucket.rank) continue;
            chosen_[0] = &bucket;
            placed_[0].clear();
            choose(1, bucket.hash, bucket.hash);
        }
    }

    void choose(int coset, Word sum, Word least) {
        poll_.tick(8);
        if (coset < index_ - 1) {
            for (const Bucket& bucket : pieces_.buckets) {
                if (bucket.rank < least) continue;
                chosen_[coset] = &bucket;
                choose(coset + 1, sum + bucket.hash, least);
            }
        } else if (-sum >= least && (chosen_[coset] = pieces_.find(-sum)) &&
                   chosen_[coset]->rank >= least && is_mine()) {
            test_buckets();
        }
    }

    // Shares go by the set of hashes, so they do not depend on how memory cuts up the list.
    bool is_mine() const {
        Word mixed = 0;
        for (const Bucket* bucket : chosen_) mixed += scramble(bucket->hash);
        return scramble(mixed) % job_.parts == job_.part;
    }

    template <class Visit>
    void for_each_placed(int coset, Visit visit) const {
        const auto& place = placements_[coset];
        pieces_.for_each(*chosen_[coset], [&](Word piece) {
            for (const auto& translate : lister_.translations) {
                visit(place(translate(piece)));
                if (index_ > 2) visit(place(~translate(piece)));
            }
        });
    }

    // With two cosets few pieces find a partner, so only those are compared with their images.
    void place_first_pieces() {
        const Piece first = pieces_.first(*chosen_[0]);
        const bool is_least = index_ > 2 || lister_.has_least_hash(chosen_[0]->hash, first);
        pieces_.for_each(*chosen_[0], [&](Piece piece) {
            if (!is_least && (piece == first || lister_.have_same_autocorrelations(piece, first))) return;
            if (lister_.leads_its_bucket(piece)) placed_[0].push_back(placements_[0](piece));
            poll_.tick(8);
        });
    }

    // The last coset fills the vector lanes; the others make the prefixes.
    void test_buckets() {
        if (placed_[0].empty()) dispatch(job_.isa, [&] { place_first_pieces(); });
        if (placed_[0].empty()) return;
        for (int coset = 1; coset < index_ - 1; ++coset) {
            placed_[coset].clear();
            for_each_placed(coset, [&](W word) { placed_[coset].push_back(word); });
        }
        const std::size_t reuse = index_ > 2 ? BLOCK : placed_[0].size();
        depth_ = reuse < 2 ? 0 : reuse < 32 ? ROW_GROUP : MAX_DEPTH;
        for_each_placed(index_ - 1, [&](W word) {
            tails_[count_++] = word;
            if (count_ == BLOCK) flush();
        });
        if (count_) flush();
    }

    void flush() {
        for (int r = 0; r < depth_; ++r) {
            const auto& row = conditions_.row(r);
            for (int i = 0; i < count_; ++i) table_[r * BLOCK + i] = row.linear(tails_[i]);
        }
        test_heads(0, 0);
        count_ = 0;
    }

    void test_heads(int coset, W head) {
        if (coset < index_ - 1) {
            for (W word : placed_[coset]) test_heads(coset + 1, head ^ word);
            return;
        }
        poll_.tick(count_);
        if (depth_ == 0) {
            for (int i = 0; i < count_; ++i) confirm(head ^ tails_[i]);
            return;
        }
        Lane prefix[MAX_DEPTH] = {};
        for (int r = 0; r < depth_; ++r) prefix[r] = conditions_.row(r)(head);
        const RowBlock<Lane> block{table_, prefix, count_, depth_, conditions_.half};
        const int kept = balanced(job_.isa, block, survivors_);
        for (int i = 0; i < kept; ++i) confirm(head ^ tails_[survivors_[i]]);
    }

    void confirm(W candidate) {
        if (conditions_.hold(candidate, depth_)) found_.add(candidate);
    }

    const Job& job_;
    const Conditions<W> conditions_;
    const std::vector<AffineMap<W>> placements_;
    const int index_;
    PieceLister<Piece> lister_;
    OrbitCollector<W>& found_;
    Poll& poll_;
    Table pieces_;
    std::vector<const Bucket*> chosen_;
    std::vector<std::vector<W>> placed_;
    alignas(64) Lane table_[MAX_DEPTH * BLOCK] = {};
    W tails_[BLOCK];
    int survivors_[BLOCK];
    int count_ = 0, depth_ = 0;
};

inline Orbits join(const Job& job, const Splitting& splitting) {
    return run(job, [&](auto& found, Poll& poll) {
        using Short = std::uint32_t;
        if constexpr (std::is_same_v<decltype(found), OrbitCollector<Wide>&>) {
            if (splitting.translations.bits > 32)
                Join<Wide, Wide, Word>(job, splitting, found, poll).run(job.bytes);
            else
                Join<Wide, Wide, Short>(job, splitting, found, poll).run(job.bytes);
        } else if (job.width <= 32) {
            Join<Short, Word, Short>(job, splitting, found, poll).run(job.bytes);
        } else {
            Join<Word, Word, Short>(job, splitting, found, poll).run(job.bytes);
        }
    });
}

}  // namespace hadaloop
