// Turns a stream of solutions into their orbits under a group of affine maps.
#pragma once
#include <map>
#include <new>
#include <utility>

#include "isa.hpp"
#include "maps.hpp"
#include "poll.hpp"

namespace hadaloop {

// What every search is given: the conditions, the symmetries, and its share of the work.
// `shifts` is a whole normal subgroup. The rest of the group is the product of the `layers` of
// `moves`, each with the identity added; without layers, the moves generate it.
struct Job {
    MapList rows, shifts, moves;
    std::vector<int> layers;  // their lengths
    int width = 0, isa = 0;
    Word part = 0, parts = 1;
    std::size_t bytes = 0;
    bool first_only = false;
    double seconds = 0;
    int (*should_stop)() = nullptr;
};

// The least word of each orbit as one or two limbs, in increasing order, and the orbit's size.
struct Orbits {
    std::vector<Word> limbs, sizes;
};

template <class W>
void append_limbs(std::vector<Word>& limbs, W word) {
    limbs.push_back(Word(word));
    if (sizeof(W) > sizeof(Word)) limbs.push_back(high(word));
}

// Open addressing. The all-ones word marks a free slot; no reduced word equals it.
template <class W>
class WordSet {
public:
    bool insert(W x) {
        if (2 * size_ >= slots_.size()) grow();
        W& slot = find(x);
        if (slot == x) return false;
        slot = x;
        ++size_;
        return true;
    }

    bool contains(W x) { return find(x) == x; }
    void prefetch(W x) const { __builtin_prefetch(&slots_[scramble(x) & (slots_.size() - 1)]); }
    std::size_t size() const { return size_; }

    // It keeps the slots that were needed, since growing again costs more than filling them.
    void clear() {
        std::size_t count = slots_.size();
        while (count > 64 && count > 8 * size_) count /= 2;
        slots_.assign(count, FREE);
        size_ = 0;
    }

    template <class Test>
    WordSet those(Test test) const {
        WordSet kept;
        for (W x : slots_)
            if (x != FREE && test(x)) kept.insert(x);
        return kept;
    }

private:
    static constexpr W FREE = ~W{0};

    W& find(W x) {
        std::size_t i = scramble(x) & (slots_.size() - 1);
        while (slots_[i] != x && slots_[i] != FREE) i = (i + 1) & (slots_.size() - 1);
        return slots_[i];
    }

    __attribute__((noinline)) void grow() {
        std::vector<W> old(2 * slots_.size(), FREE);
        old.swap(slots_);
        for (W x : old)
            if (x != FREE) find(x) = x;
    }

    std::vector<W> slots_ = std::vector<W>(64, FREE);
    std::size_t size_ = 0;
};

// All shifts of a word at once. The tables hold the images of a few bits side by side.
template <class W>
class Shifts {
public:
    explicit Shifts(const MapList& list)
        : count(list.count), digits_(std::max(1, (list.bits + DIGIT - 1) / DIGIT)),
          blocks_((count + LANES - 1) / LANES), tables_(blocks_ * digits_ << DIGIT) {
        for (int s = 0; s < blocks_ * LANES; ++s)
            for (int digit = 0; digit < digits_; ++digit) {
                Block* table = &tables_[(s / LANES * digits_ + digit) << DIGIT];
                const int map = s % count, lane = s % LANES;
                table[0].words[lane] = digit ? 0 : list.image(map, list.bits);
                for (int bit = 0; bit < DIGIT; ++bit) {
                    const int place = DIGIT * digit + bit;
                    const W image = place < list.bits ? list.image(map, place) : 0;
                    for (int low = 0; low < 1 << bit; ++low)
                        table[low | 1 << bit].words[lane] = table[low].words[lane] ^ image;
                }
            }
        tabulate_leading_bits();
    }

    // Fills `images`, which has room for MAX_SHIFTS.
    void apply(W x, W* images) const {
        for (int first = 0; first < count; first += AT_ONCE) {
            const Block* table = &tables_[first / LANES * digits_ << DIGIT];
            Vector sums[VECTORS] = {};
            W rest = x;
            for (int digit = 0; digit < digits_; ++digit, rest >>= DIGIT, table += 1 << DIGIT) {
                const Vector* terms = reinterpret_cast<const Vector*>(table[rest & MASK].words + first % LANES);
#pragma GCC unroll 8
                for (int k = 0; k < VECTORS; ++k) sums[k] ^= terms[k];
            }
#pragma GCC unroll 8
            for (int k = 0; k < VECTORS; ++k) std::memcpy(images + first + k * (AT_ONCE / VECTORS), &sums[k], sizeof(Vector));
        }
    }

    // The least image. The leading bits of all images nearly always decide.
    W least(W x) const { return image(x, place_of_least(x)); }

    // The same for several words. In separate loops, their cache misses overlap.
    template <std::size_t BATCH>
    void make_least(W (&words)[BATCH], std::size_t used) const {
        int places[BATCH];
        for (std::size_t i = 0; i < used; ++i) places[i] = place_of_least(words[i]);
        for (std::size_t i = 0; i < used; ++i) words[i] = image(words[i], places[i]);
    }

    const int count;

private:
    using Leading = Lanes<std::uint16_t>;
    // For AVX2, GCC would take a sum of 64 bytes through the stack at every step.
    typedef Word Vector __attribute__((vector_size(32), may_alias));

    int place_of_least(W x) const {
        if (blocks_ == 1) return place_among<1>(x);
        if (blocks_ == 2) return place_among<2>(x);
        return blocks_ == 3 ? place_among<3>(x) : place_among<MAX_SHIFTS / LANES>(x);
    }

    template <int BLOCKS>
    int place_among(W x) const {
        Vector sums[2 * BLOCKS] = {};
        const Leading* table = leading_.data();
        W rest = x;
        for (int digit = 0; digit < digits_; ++digit, rest >>= DIGIT, table += BLOCKS << DIGIT) {
            const Vector* terms = reinterpret_cast<const Vector*>(&table[(Word(rest) & MASK) * BLOCKS]);
#pragma GCC unroll 8
            for (int k = 0; k < 2 * BLOCKS; ++k) sums[k] ^= terms[k];
        }
        typedef std::uint16_t Half __attribute__((vector_size(32), may_alias));
        constexpr int HALF = LANES / 2;
        Half lowest = Half(sums[0]), tied = {};
#pragma GCC unroll 8
        for (int k = 1; k < 2 * BLOCKS; ++k) lowest = lowest < Half(sums[k]) ? lowest : Half(sums[k]);
        std::uint16_t lanes[HALF], smallest = 0xffff, total = 0;
        std::memcpy(lanes, &lowest, sizeof(Half));
#pragma GCC unroll 1
        for (int i = 0; i < HALF; ++i) smallest = std::min(smallest, lanes[i]);
#pragma GCC unroll 8
        for (int k = 0; k < 2 * BLOCKS; ++k)
            tied += Half(Half(sums[k]) == smallest) & reinterpret_cast<const Half*>(places_)[k];
        std::memcpy(lanes, &tied, sizeof(Half));
#pragma GCC unroll 1
        for (int i = 0; i < HALF; ++i) total += lanes[i];
        if (total < 2 * ONE_TIE) return total - ONE_TIE;
        std::uint16_t leading[BLOCKS * LANES];
        std::memcpy(leading, sums, sizeof(leading));
        int place = -1;
        W found = 0;
        for (int s = 0; s < count; ++s) {
            if (leading[s] != smallest) continue;
            const W own = image(x, s);
            if (place < 0 || own < found) found = own, place = s;
        }
        return place;
    }

    W image(W x, int s) const {
        const Block* table = &tables_[s / LANES * digits_ << DIGIT];
        W sum = 0;
        for (int digit = 0; digit < digits_; ++digit, x >>= DIGIT, table += 1 << DIGIT)
            sum ^= table[x & MASK].words[s % LANES];
        return sum;
    }

    void tabulate_leading_bits() {
        W used = 0;
        for (const Block& block : tables_)
            for (W word : block.words) used |= word;
        int shift = 0;
        while (used >> shift >> 16) ++shift;
        for (int s = 0; s < count; ++s) places_[s] = ONE_TIE + s;
        leading_.resize(tables_.size());
        const std::size_t each = digits_ << DIGIT;
        for (std::size_t i = 0; i < tables_.size(); ++i)
            for (int lane = 0; lane < LANES; ++lane)
                leading_[i % each * blocks_ + i / each].v[lane] = tables_[i].words[lane] >> shift;
    }

    static constexpr int DIGIT = 6, MASK = (1 << DIGIT) - 1, LANES = 32;
    static constexpr int VECTORS = 8, AT_ONCE = VECTORS * sizeof(Vector) / sizeof(W);
    struct alignas(64) Block {
        W words[LANES];
    };
    const int digits_, blocks_;
    std::vector<Block> tables_;
    std::vector<Leading> leading_;
    // Summed over the tied images, these count them and give the place of a single one.
    static constexpr int ONE_TIE = 2 * MAX_SHIFTS;
    alignas(64) std::uint16_t places_[MAX_SHIFTS] = {};
};

// Only the least word of each shift orbit is remembered. One solution gives its whole orbit, so a
// search may skip the others.
template <class W>
class OrbitCollector {
public:
    using Solution = W;
    struct Enough {};

    OrbitCollector(const Job& job, Poll& poll)
        : job_(job), shifts_(job.shifts), moves_(compile<W>(job.moves)),
          capacity_(job.bytes / (6 * sizeof(W))), room_(std::min(capacity_, FIRST_ROOM)), poll_(poll) {}

    void add(W solution) {
        if (job_.first_only) {
            sizes_[solution] = 1;
            throw Enough();
        }
        // The set only saves repeated work, so it may be forgotten between orbits.
        if (2 * seen_.size() > room_ && (room_ == capacity_ || seen_.size() > 4 * queue_.size())) {
            seen_.clear();
            has_forgotten_ = room_ == capacity_;
        }
        dispatch(job_.isa, [&] { close(solution); });
    }

    template <class Search>
    Orbits collect(Search search) {
        try {
            search();
        } catch (const Enough&) {
        }
        Orbits found;
        for (const auto& [word, size] : sizes_) {
            append_limbs(found.limbs, word);
            found.sizes.push_back(size);
        }
        return found;
    }

    std::vector<Word> members(W solution) {
        seen_ = WordSet<W>();
        add(solution);
        std::vector<W> all;
        for (W least : queue_) {
            shifts_.apply(least, images_);
            all.insert(all.end(), images_, images_ + shifts_.count);
        }
        std::sort(all.begin(), all.end());
        all.erase(std::unique(all.begin(), all.end()), all.end());
        std::vector<Word> limbs;
        for (W word : all) append_limbs(limbs, word);
        return limbs;
    }

private:
    static constexpr std::size_t BATCH = 16;  // lookups whose cache misses overlap
    static constexpr std::size_t FIRST_ROOM = 1 << 14;

    void close(W solution) {
        poll_.tick(8);
        const W least = shifts_.least(solution);
        if (seen_.contains(least)) return;
        shifts_.apply(solution, images_);
        // The shifts are normal, so all their orbits inside one orbit have one length.
        const Word length = shifts_.count / std::count(images_, images_ + shifts_.count, least);
        if (has_forgotten_ && reaches_a_landmark(least)) return;
        seen_.insert(least);
        queue_.assign(1, least);
        std::size_t move = 0, done = 0;
        for (int layer : job_.layers) {
            const std::size_t known = queue_.size();
            for (int i = 0; i < layer; ++i) extend(moves_[move++], 0, known);
        }
        while (job_.layers.empty() && done < queue_.size()) {
            const std::size_t known = queue_.size();
            for (const auto& generator : moves_) extend(generator, done, known);
            done = known;
        }
        record(length);
    }

    // Large orbits leave a sample of their words for good, or they would be closed again and again.
    bool is_landmark(W word) const { return scramble(word) >> (64 - rarity_) == 0; }
    std::size_t walk() const { return std::size_t{25} << rarity_; }

    bool reaches_a_landmark(W word) {
        for (std::size_t step = 0; step < walk() && landmarks_.size(); ++step) {
            word = shifts_.least(moves_[scramble(++steps_) % moves_.size()](word));
            if (is_landmark(word) && landmarks_.contains(word)) return true;
        }
        return false;
    }

    void extend(const AffineMap<W>& move, std::size_t begin, std::size_t end) {
        for (; begin < end; begin += BATCH) {
            const std::size_t count = std::min(BATCH, end - begin);
            W batch[BATCH];
            for (std::size_t i = 0; i < count; ++i) batch[i] = move(queue_[begin + i]);
            shifts_.make_least(batch, count);
            for (std::size_t i = 0; i < count; ++i) seen_.prefetch(batch[i]);
            for (std::size_t i = 0; i < count; ++i)
                if (seen_.insert(batch[i])) queue_.push_back(batch[i]);
            poll_.tick(8 * count);
            if (2 * queue_.size() > capacity_) throw std::bad_alloc();
        }
    }

    __attribute__((noinline)) void record(Word length) {
        const W least = *std::min_element(queue_.begin(), queue_.end());
        const bool is_new = sizes_.emplace(least, length * queue_.size()).second;
        // A set that stays in the cache is far quicker, so it grows only when forgetting costs work.
        waste_ = std::max<std::int64_t>(0, waste_ + std::int64_t(queue_.size()) * (is_new ? -1 : 3));
        if (waste_ > std::int64_t(room_)) room_ = std::min(capacity_, 4 * room_), waste_ = 0;
        if (room_ < capacity_) return;
        // Rarer landmarks make room, as long as the longer walk is cheaper than closing.
        if (4 * landmarks_.size() > capacity_ && queue_.size() >= 2 * walk()) {
            ++rarity_;
            landmarks_ = landmarks_.those([&](W word) { return is_landmark(word); });
        }
        if (queue_.size() < walk() || 4 * landmarks_.size() > capacity_) return;
        for (W word : queue_)
            if (is_landmark(word)) landmarks_.insert(word);
    }

    const Job& job_;
    const Shifts<W> shifts_;
    const std::vector<AffineMap<W>> moves_;
    const std::size_t capacity_;
    std::size_t room_;
    std::int64_t waste_ = 0;
    Poll& poll_;
    WordSet<W> seen_, landmarks_;
    bool has_forgotten_ = false;
    int rarity_ = 4;  // one word in 2^rarity is a landmark
    Word steps_ = 0;
    std::vector<W> queue_;
    std::map<W, Word> sizes_;
    alignas(64) W images_[MAX_SHIFTS];
};

// Calls `search(found, poll)` with a collector for words of the job's width.
template <class Search>
Orbits run(const Job& job, Search search) {
    Poll poll(job.should_stop, job.seconds);
    const auto with = [&](auto found) { return found.collect([&] { search(found, poll); }); };
    if (job.shifts.limbs > 1) return with(OrbitCollector<Wide>(job, poll));
    return with(OrbitCollector<Word>(job, poll));
}

inline Orbits orbits_of(const Job& job, const MapList& words) {
    return run(job, [&](auto& found, Poll&) {
        for (int i = 0; i < words.count; ++i) found.add(words.image(i, 0));
    });
}

inline std::vector<Word> orbit_members(const Job& job, const MapList& words) {
    Poll poll(job.should_stop);
    if (job.shifts.limbs > 1) return OrbitCollector<Wide>(job, poll).members(words.image(0, 0));
    return OrbitCollector<Word>(job, poll).members(words.image(0, 0));
}

}  // namespace hadaloop
