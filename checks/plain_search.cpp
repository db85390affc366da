// Lists the solutions in seeded parts of one coset. It shares no code with the package.
//
// A solution is a function u on the extension E with u(zx) = -u(x), whose autocorrelations vanish.
// Subgroups K < J < E of index 2 cut it into two halves, and each half into two quarters. The *key*
// of a half is its autocorrelation on K. A *part* is all solutions whose first half has one key, and
// the keys are those of random halves. Nothing is pruned, but a half is listed only up to the
// translations by K.
//
// Input: the bits of a quarter, a seed, the steps for all parts and for one part, and five lists of
// signed permutations; see main. Output: "part WEIGHT KEY..." for each part, where the weight is its
// number of solutions, and "solution FIRST SECOND" for each solution up to those translations.
#include <algorithm>
#include <array>
#include <cstdint>
#include <iostream>
#include <random>
#include <set>
#include <utility>
#include <vector>

namespace {

using Word = std::uint64_t;
constexpr int MOST_MAPS = 64, STEPS_PER_SOLUTION = 2000;
using Images = std::array<Word, MOST_MAPS>;

int ones(Word word) { return __builtin_popcountll(word); }

// Signed permutations of the bits of a word. Bit i of an image is bit code / 2, plus code % 2.
struct Maps {
    int count = 0, octets = 0;
    std::vector<Word> table, offsets;

    Maps(std::istream& input, int bits) : octets((bits + 7) / 8) {
        input >> count;
        table.resize(256 * octets * count), offsets.resize(count);
        for (int map = 0; map < count; ++map)
            for (int bit = 0, code = 0; bit < bits && input >> code; ++bit) {
                offsets[map] |= Word(code % 2) << bit;
                for (Word value = 0; value < 256; ++value)
                    table[(code / 16 * 256 + value) * count + map] |= (value >> code / 2 % 8 & 1) << bit;
            }
    }

    void apply(Word word, Images& images) const {
        Word* __restrict result = images.data();
        const int maps = count;
        std::copy(offsets.begin(), offsets.end(), result);
        for (int octet = 0; octet < octets; ++octet) {
            const Word* __restrict row = table.data() + (octet * 256 + (word >> 8 * octet & 255)) * maps;
            for (int map = 0; map < maps; ++map) result[map] ^= row[map];
        }
    }
};

struct Keyed {
    Word hash, word;
    bool operator<(const Keyed& other) const { return hash < other.hash; }
};

struct Bucket {
    Word hash;
    std::size_t start, end;
};

std::vector<Bucket> sort_into_buckets(std::vector<Keyed>& items) {
    std::stable_sort(items.begin(), items.end());
    std::vector<Bucket> buckets;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (buckets.empty() || buckets.back().hash != items[i].hash) buckets.push_back({items[i].hash, i, i});
        ++buckets.back().end;
    }
    return buckets;
}

class Search {
public:
    Search(std::istream& input, int bits, Word seed)
        : bits_(bits),
          inner_(input, bits),
          middle_(input, 2 * bits),
          to_first_(input, 2 * bits),
          to_second_(input, 2 * bits),
          translations_(input, 2 * bits),
          random_(seed) {
        for (Word& weight : weights_) weight = random_() | 1;
        Images images;
        for (Word word = 0; word >> bits == 0; ++word) {
            every_.push_back({hash(inner_, bits, word), word});
            translations_.apply(word, images);
            if (std::all_of(images.begin(), images.begin() + translations_.count,
                            [&](Word image) { return first_quarter(image) >= word; }))
                least_.push_back(every_.back());
        }
        every_buckets_ = sort_into_buckets(every_), least_buckets_ = sort_into_buckets(least_);
    }

    // A part that needs more than `most` steps is dropped, whatever it has met.
    void run(double steps, double most) {
        std::set<Word> tried;
        while (steps > 0) {
            const Word first = first_quarter(random_()), second = first_quarter(random_());
            const Word key = hash(inner_, bits_, first) + hash(inner_, bits_, second);
            steps_ = 1000, solutions_.clear();
            if (tried.insert(key).second && solve(key, most)) print(first, second);
            steps -= steps_;
        }
    }

private:
    using Pairs = std::vector<std::pair<Bucket, Bucket>>;

    Word first_quarter(Word half) const { return half & ((Word(1) << bits_) - 1); }

    // It is linear in the autocorrelations, so those that cancel have opposite hashes.
    Word hash(const Maps& maps, int bits, Word word) const {
        Images images;
        maps.apply(word, images);
        Word total = 0;
        for (int map = 0; map < maps.count; ++map)
            total += weights_[map] * (bits - 2 * ones(word ^ images[map]));
        return total;
    }

    Pairs quarters_with(Word key) {
        Pairs pairs;
        const std::size_t count = every_buckets_.size();
        std::size_t place = count - 1;
        // The wanted hash falls as the first one rises, and wraps around once.
        Word last = ~Word(0);
        for (const Bucket& first : least_buckets_) {
            const Word wanted = key - first.hash;
            if (wanted > last) place = count - 1;
            while (place > 0 && every_buckets_[place].hash > wanted) --place;
            if (every_buckets_[place].hash == wanted) pairs.emplace_back(first, every_buckets_[place]);
            last = wanted;
        }
        steps_ += count;
        return pairs;
    }

    static double size(const Pairs& pairs) {
        double total = 0;
        for (const auto& [a, b] : pairs) total += double(a.end - a.start) * double(b.end - b.start);
        return total;
    }

    std::vector<Keyed> halves(const Pairs& pairs) const {
        std::vector<Keyed> found;
        for (const auto& [a, b] : pairs)
            for (std::size_t i = a.start; i < a.end; ++i)
                for (std::size_t j = b.start; j < b.end; ++j) {
                    const Word half = least_[i].word | every_[j].word << bits_;
                    found.push_back({hash(middle_, 2 * bits_, half), half});
                }
        return found;
    }

    // One translate for each image of the first quarter. Over all listed halves, that is each half once.
    std::vector<Word> translates(Word half) const {
        Images images;
        translations_.apply(half, images);
        std::vector<Word> found(images.begin(), images.begin() + translations_.count);
        std::sort(found.begin(), found.end(),
                  [&](Word a, Word b) { return first_quarter(a) < first_quarter(b); });
        const auto same = [&](Word a, Word b) { return first_quarter(a) == first_quarter(b); };
        found.erase(std::unique(found.begin(), found.end(), same), found.end());
        return found;
    }

    bool solve(Word key, double most) {
        const Pairs opposite = quarters_with(-key);
        if (opposite.empty()) return true;
        const Pairs pairs = quarters_with(key);
        const double listing = 10 * (size(pairs) + size(opposite));
        if (listing > most) return false;
        steps_ += listing;
        std::vector<Keyed> firsts = halves(pairs), seconds = halves(opposite);
        // The bits only spare the sorting of halves that have no partner.
        const int shift = 64 - 26;
        for (const Keyed& first : firsts) is_wanted_[-first.hash >> shift] = true;
        const auto is_unwanted = [&](const Keyed& second) { return !is_wanted_[second.hash >> shift]; };
        seconds.erase(std::remove_if(seconds.begin(), seconds.end(), is_unwanted), seconds.end());
        for (const Keyed& first : firsts) is_wanted_[-first.hash >> shift] = false;
        std::sort(seconds.begin(), seconds.end());
        for (const Keyed& first : firsts) {
            const auto [start, end] = std::equal_range(seconds.begin(), seconds.end(), Keyed{-first.hash, 0});
            for (auto second = start; second != end; ++second) {
                test(first.word, second->word);
                if (steps_ > most) return false;
            }
        }
        return true;
    }

    void test(Word first, Word listed_second) {
        Images from_first, from_second;
        to_second_.apply(first, from_first);
        for (const Word second : translates(listed_second)) {
            to_first_.apply(second, from_second);
            int map = 0;
            while (map < to_first_.count &&
                   ones(first ^ from_second[map]) + ones(second ^ from_first[map]) == 2 * bits_)
                ++map;
            if (map == to_first_.count) solutions_.emplace_back(first, second), steps_ += STEPS_PER_SOLUTION;
            steps_ += 10;
        }
    }

    void print(Word first, Word second) const {
        std::size_t weight = 0;
        for (const auto& [a, b] : solutions_) {
            weight += translates(a).size();
            std::cout << "solution " << a << ' ' << b << '\n';
        }
        Images a, b;
        inner_.apply(first, a), inner_.apply(second, b);
        std::cout << "part " << weight;
        for (int map = 0; map < inner_.count; ++map)
            std::cout << ' ' << 2 * (bits_ - ones(first ^ a[map]) - ones(second ^ b[map]));
        std::cout << '\n';
    }

    int bits_;
    // Left multiplications by K, by the rest of J, and by the rest of E; right ones by K.
    Maps inner_, middle_, to_first_, to_second_, translations_;
    std::mt19937_64 random_;
    Images weights_{};
    std::vector<Keyed> every_, least_;
    std::vector<Bucket> every_buckets_, least_buckets_;
    std::vector<bool> is_wanted_ = std::vector<bool>(1 << 26);
    std::vector<std::pair<Word, Word>> solutions_;
    double steps_ = 0;
};

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
    int bits = 0;
    Word seed = 0;
    double steps = 0, most = 0;
    std::cin >> bits >> seed >> steps >> most;
    Search(std::cin, bits, seed).run(steps, most);
}
