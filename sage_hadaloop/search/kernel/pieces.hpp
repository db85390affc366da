// Lists the sign patterns on a subgroup K, one per translation orbit, by their autocorrelations.
#pragma once
#include "filters.hpp"
#include "maps.hpp"
#include "poll.hpp"

namespace hadaloop {

// How a candidate falls into one piece per right coset of K. All maps take words of |K| bits.
struct Splitting {
    MapList translations;  // modulo sign: their images have the top bit clear
    MapList key_rows;      // the rows of K
    MapList moves;         // none, or all automorphisms that keep K, modulo sign
    MapList placements;    // a piece as part of a candidate, for each coset
    // Spectral bounds: a piece of a solution has sum(weights * autocorrelations) <= limit.
    const std::int64_t* bounds = nullptr;  // for each bound the weights, then the limit
    int bound_count = 0;
};

// Pieces grouped by a linear hash of their autocorrelations. The hashes of the pieces of a solution
// sum to zero. A collision only adds candidates, and those meet the full test.
template <class Piece>
class PieceTable {
public:
    static constexpr std::uint32_t NONE = ~std::uint32_t{0};
    static constexpr std::size_t BYTES_PER_PIECE = 96;  // at the worst moment of growth

    struct Bucket {
        Word hash, rank;  // the rank is the least hash under the automorphisms
        std::uint32_t head, size;
    };

    void insert(Word hash, Word rank, Piece piece) {
        if (2 * buckets.size() >= slots_.size()) grow();
        std::uint32_t& slot = slots_[locate(hash)];
        if (slot == NONE) {
            slot = static_cast<std::uint32_t>(buckets.size());
            buckets.push_back({hash, rank, NONE, 0});
        }
        links_.push_back({piece, buckets[slot].head});
        buckets[slot].head = static_cast<std::uint32_t>(links_.size() - 1);
        ++buckets[slot].size;
    }

    const Bucket* find(Word hash) const {
        const std::uint32_t slot = slots_[locate(hash)];
        return slot == NONE ? nullptr : &buckets[slot];
    }

    template <class Visit>
    void for_each(const Bucket& bucket, Visit visit) const {
        for (std::uint32_t i = bucket.head; i != NONE; i = links_[i].next) visit(links_[i].piece);
    }

    std::size_t size() const { return links_.size(); }

    std::vector<Bucket> buckets;

private:
    struct Link {
        Piece piece;
        std::uint32_t next;
    };

    std::size_t locate(Word hash) const {
        std::size_t i = scramble(hash) & (slots_.size() - 1);
        while (slots_[i] != NONE && buckets[slots_[i]].hash != hash)
            i = (i + 1) & (slots_.size() - 1);
        return i;
    }

    void grow() {
        slots_.assign(2 * slots_.size(), NONE);
        for (std::uint32_t i = 0; i < buckets.size(); ++i) slots_[locate(buckets[i].hash)] = i;
    }

    std::vector<Link> links_;
    std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(64, NONE);
};

template <class Piece>
class PieceLister {
public:
    PieceLister(const Splitting& splitting, int isa, Poll& poll)
        : translations(compile<Word>(splitting.translations)), splitting_(splitting),
          key_rows_(compile<Word>(splitting.key_rows)), moves_(compile<Word>(splitting.moves)),
          order_(splitting.translations.bits), isa_(isa), poll_(poll),
          table_(translations.size() * BLOCK) {
        for (std::size_t s = 0; s < translations.size(); ++s)
            for (int i = 0; i < BLOCK; ++i) table_[s * BLOCK + i] = translations[s].linear(i);
    }

    Word end() const { return Word{1} << (order_ - 1); }

    // Lists from `position` on, until the table holds `capacity` pieces or none is left.
    PieceTable<Piece> list(Word& position, std::size_t capacity) {
        PieceTable<Piece> pieces;
        Piece prefix[64];
        int survivors[BLOCK];
        const int count = static_cast<int>(std::min<Word>(BLOCK, end()));
        for (; position < end() && pieces.size() < capacity; position += BLOCK) {
            for (int s = 0; s < order_; ++s) prefix[s] = translations[s](position);
            const auto first = static_cast<Piece>(position);
            const Translates<Piece> block{table_.data(), prefix, count, order_, first};
            const int kept = minimal(isa_, block, survivors);
            for (int i = 0; i < kept; ++i) admit(first + survivors[i], pieces);
            poll_.tick(BLOCK);
        }
        return pieces;
    }

    // Whether no automorphism gives a piece with the same hash that has a smaller translate.
    bool leads_its_bucket(Piece piece) const {
        for (const auto& move : moves_) {
            if (hash(move(piece)) != hash(piece)) continue;
            for (const auto& translate : translations)
                if (translate(move(piece)) < piece) return false;
        }
        return true;
    }

    const std::vector<AffineMap<Word>> translations;

private:
    Word hash(Piece piece) const {
        Word sum = 0, row = 0;
        for (const auto& key_row : key_rows_) sum += scramble(++row) * (order_ - 2 * popcount(key_row(piece)));
        return sum;
    }

    void admit(Piece piece, PieceTable<Piece>& pieces) const {
        const int keys = static_cast<int>(key_rows_.size());
        std::int64_t sums[64];
        for (int r = 0; r < keys; ++r) sums[r] = order_ - 2 * popcount(key_rows_[r](piece));
        for (int i = 0; i < splitting_.bound_count; ++i) {
            const std::int64_t* bound = splitting_.bounds + i * (keys + 1);
            std::int64_t power = 0;
            for (int r = 0; r < keys; ++r) power += bound[r] * sums[r];
            if (power > bound[keys]) return;
        }
        const Word own = hash(piece);
        Word rank = own;
        for (const auto& move : moves_) rank = std::min(rank, hash(move(piece)));
        pieces.insert(own, rank, piece);
    }

    const Splitting& splitting_;
    const std::vector<AffineMap<Word>> key_rows_, moves_;
    const int order_, isa_;
    Poll& poll_;
    std::vector<Piece> table_;
};

}  // namespace hadaloop
