// Lists the subgroups of a group of permutations that are regular on the rows and on the columns.
//
// Input: the order n as a byte, then 2n bytes for each generator, with the columns numbered from n.
// Output: the Cayley table of each subgroup. A regular subgroup has one element that takes row 0 to a
// given row, so trying each such element for the first row that is not reached meets it once.
#include <cstdio>
#include <string>
#include <unordered_set>
#include <vector>

namespace {

using Permutation = std::u16string;
using List = std::vector<Permutation>;

Permutation after(const Permutation& a, const Permutation& b) {
    Permutation product = b;
    for (char16_t& point : product) point = a[point];
    return product;
}

bool moves_all(const Permutation& g) {
    for (std::size_t point = 0; point < g.size(); ++point) {
        if (g[point] == point) return false;
    }
    return true;
}

struct Search {
    int n;
    Permutation identity;
    std::vector<List> choices;  // for each row, the elements without a fixed point that take row 0 to it

    // The elements by their images of row 0, or nothing if one of them fixes a point.
    List closure(const List& generators) const {
        List elements(n);
        elements[0] = identity;
        std::vector<int> queue{0};
        for (std::size_t k = 0; k < queue.size(); ++k) {
            for (const Permutation& g : generators) {
                Permutation product = after(g, elements[queue[k]]);
                Permutation& known = elements[product[0]];
                if (known.empty() ? !moves_all(product) : known != product) return {};
                if (known.empty()) queue.push_back(product[0]), known = std::move(product);
            }
        }
        return elements;
    }

    void extend(List& generators) const {
        const List elements = closure(generators);
        if (elements.empty()) return;
        int row = 0;
        while (row < n && !elements[row].empty()) ++row;
        if (row == n) {
            for (const Permutation& g : elements) {
                for (int point = 0; point < n; ++point) std::putchar(g[point]);
            }
            return;
        }
        for (const Permutation& g : choices[row]) {
            generators.push_back(g);
            extend(generators);
            generators.pop_back();
        }
    }
};

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
    const int n = std::getchar();
    Search search{n, {}, std::vector<List>(n)};
    for (int point = 0; point < 2 * n; ++point) search.identity.push_back(char16_t(point));
    List generators, queue{search.identity};
    for (int point = std::getchar(); point != EOF; point = std::getchar()) {
        if (generators.empty() || generators.back().size() == search.identity.size())
            generators.emplace_back();
        generators.back().push_back(char16_t(point));
    }
    std::unordered_set<Permutation> seen{search.identity};
    for (std::size_t k = 0; k < queue.size(); ++k) {
        for (const Permutation& g : generators) {
            Permutation product = after(g, queue[k]);
            if (!seen.insert(product).second) continue;
            if (moves_all(product) && !search.closure({product}).empty())
                search.choices[product[0]].push_back(product);
            queue.push_back(std::move(product));
        }
    }
    generators.clear();
    search.extend(generators);
}
