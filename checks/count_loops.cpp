// Counts every way to read a Hadamard matrix of order 16 as a cocycle, with no symmetry at all.
//
// Input: a base column, then all automorphisms, each as the images of 16 rows and the preimages of
// 16 columns. A reading picks one g_b for each row b, with g_b(0) = b. It matches row b with the
// column g_b^-1(base), and row g_b(a) with the column g_a^-1(mate of b). The g_b differ everywhere.
#include <algorithm>
#include <array>
#include <cstdio>
#include <vector>

constexpr int N = 16;
struct Element {
    unsigned char row[N], column[N];
};
using Lists = std::array<std::vector<const Element*>, N>;
struct Matching {
    std::array<signed char, N> column, row;
    bool add(int r, int c) {
        if (column[r] != c && (column[r] >= 0 || row[c] >= 0)) return false;
        column[r] = c, row[c] = r;
        return true;
    }
};

int base;
std::vector<const Element*> chosen;

bool fits(const Element& g, Matching& mate) {
    const int b = g.row[0], own = g.column[base];
    if (!mate.add(b, own) || !mate.add(g.row[b], g.column[own])) return false;
    for (std::size_t k = chosen.size(); k--;) {
        const Element& h = *chosen[k];
        if (!mate.add(g.row[h.row[0]], h.column[own]) || !mate.add(h.row[b], g.column[h.column[base]])) return false;
    }
    return true;
}

bool differs_everywhere(const Element& g, const Element& h) {
    bool same = false;
    for (int x = 0; x < N; ++x) same |= (g.row[x] == h.row[x]) | (g.column[x] == h.column[x]);
    return !same;
}

long long count(const Lists& lists, const Matching& mate) {
    if (chosen.size() == N) return 1;
    int b = -1;
    for (int r = 0; r < N; ++r)
        if (!lists[r].empty() && (b < 0 || lists[r].size() < lists[b].size())) b = r;
    long long total = 0;
    for (const Element* g : lists[b]) {
        Matching next = mate;
        if (!fits(*g, next)) continue;
        chosen.push_back(g);
        Lists left;
        bool alive = true;
        for (int r = 0; r < N && alive; ++r) {
            for (const Element* h : lists[r])
                if (Matching trial = next; r != b && differs_everywhere(*g, *h) && fits(*h, trial)) left[r].push_back(h);
            alive = r == b || lists[r].empty() || !left[r].empty();
        }
        if (alive) total += count(left, next);
        chosen.pop_back();
    }
    return total;
}

int main() {
    base = std::getchar();
    std::vector<Element> group;
    for (Element g; std::fread(&g, sizeof g, 1, stdin) == 1;) group.push_back(g);
    Lists lists;
    for (const Element& g : group)
        if (g.row[0] || (std::is_sorted(g.row, g.row + N) && std::is_sorted(g.column, g.column + N)))
            lists[g.row[0]].push_back(&g);
    Matching mate;
    mate.column.fill(-1), mate.row.fill(-1);
    std::printf("%lld\n", count(lists, mate));
}
