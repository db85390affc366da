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
    MapList moves;         // automorphisms that keep K, modulo sign: with over two cosets, all or none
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

    Piece first(const Bucket& bucket) const { return links_[bucket.head].piece; }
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
        : translations(compile<Word>(splitting.translations)),
          key_rows_(compile<Word>(splitting.key_rows)), moves_(compile<Word>(splitting.moves)),
          order_(splitting.translations.bits), isa_(isa), poll_(poll),
          table_(translations.size() * BLOCK), varying_(translations.size()) {
        for (std::size_t s = 0; s < translations.size(); ++s)
            for (int i = 0; i < BLOCK; ++i) varying_[s] |= table_[s * BLOCK + i] = translations[s].linear(i);
        const std::size_t keys = key_rows_.size();
        weights_.resize(2 * keys);
        for (int i = 0; i < std::min(splitting.bound_count, 2 * Bounds::COUNT); ++i) {
            const std::int64_t* bound = splitting.bounds + i * (keys + 1);
            for (std::size_t r = 0; r < keys; ++r) weights_[2 * r + i % 2].v[i / 2] = bound[r];
            limits_[i % 2].v[i / 2] = bound[keys];
        }
        for (std::size_t r = 0; r < keys; ++r) factors_.push_back(scramble(Word(r + 1)));
        for (int i = 0; i < BLOCK; ++i)
            for (const auto& row : key_rows_) tails_.push_back(row.linear(i));
    }

    Word end() const { return Word{1} << (order_ - 1); }

    // Visits the hash and the least translate of every piece that obeys the bounds.
    template <class Visit>
    void list(Visit visit) {
        Piece prefix[64];
        int survivors[BLOCK];
        const int count = static_cast<int>(std::min<Word>(BLOCK, end()));
        for (Word position = 0; position < end(); position += BLOCK) {
            const auto first = static_cast<Piece>(position);
            poll_.tick(BLOCK);
            // In most blocks some translate is smaller throughout.
            int s = 0;
            while (s < order_ && ((prefix[s] = translations[s](position)) | varying_[s]) >= first) ++s;
            if (s < order_) continue;
            const Translates<Piece> block{table_.data(), prefix, count, order_, first};
            const int kept = minimal(isa_, block, survivors);
            Word hashes[BLOCK];
            const int admitted = kept ? dispatch(isa_, [&] { return admit(first, survivors, kept, hashes); }) : 0;
            for (int i = 0; i < admitted; ++i) visit(hashes[i], first + survivors[i]);
        }
    }

    Word rank(Word own, Piece piece) const {
        for (const auto& move : moves_) own = std::min(own, hash(move(piece)));
        return own;
    }

    // Whether no automorphism gives the piece a smaller hash, up to sign.
    bool has_least_hash(Word own, Piece piece) const {
        return std::none_of(moves_.begin(), moves_.end(), [&](const auto& move) {
            const Word other = hash(move(piece));
            return std::min(other, -other) < own;
        });
    }

    bool have_same_autocorrelations(Piece first, Piece second) const {
        return std::all_of(key_rows_.begin(), key_rows_.end(),
                           [&](const auto& row) { return popcount(row(first)) == popcount(row(second)); });
    }

    // Whether no automorphism gives a piece with the same hash that has a smaller translate.
    bool leads_its_bucket(Piece piece) const {
        const Word own = moves_.empty() ? 0 : hash(piece);
        for (const auto& move : moves_) {
            if (hash(move(piece)) != own) continue;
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

    // Moves the survivors that obey the bounds to the front, and returns their number.
    int admit(Piece first, int* survivors, int count, Word* hashes) const {
        const int keys = static_cast<int>(key_rows_.size());
        Word heads[64];
        for (int r = 0; r < keys; ++r) heads[r] = key_rows_[r](first);
        int admitted = 0;
        for (int i = 0; i < count; ++i) {
            Bounds room[2] = {limits_[0], limits_[1]};
            Word sum = 0;
            for (int r = 0; r < keys; ++r) {
                const int value = order_ - 2 * __builtin_popcountll(heads[r] ^ tails_[survivors[i] * keys + r]);
                for (int half : {0, 1}) room[half].add(weights_[2 * r + half], -value);
                sum += factors_[r] * value;
            }
            hashes[admitted] = sum;
            survivors[admitted] = survivors[i];
            admitted += !any_lane((room[0].v | room[1].v) >> 31);
        }
        return admitted;
    }

    using Bounds = Lanes<std::uint32_t>;  // a piece of a solution leaves room in [0, 2^31)
    Bounds limits_[2];
    std::vector<Bounds> weights_;
    std::vector<Word> tails_, factors_;
    const std::vector<AffineMap<Word>> key_rows_, moves_;
    const int order_, isa_;
    Poll& poll_;
    std::vector<Piece> table_, varying_;  // for each translation, the bits that vary within a block
};

}  // namespace hadaloop
