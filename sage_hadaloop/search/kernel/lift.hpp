// Lifts solutions from the coarsest level to the signs, one representative per orbit at each level.
#pragma once
#include "orbits.hpp"
#include "step.hpp"

namespace hadaloop {

struct Lifting {
    std::vector<Level> levels;                      // the coarsest first
    std::vector<Permutation> automorphisms, shifts;  // of the points of the extension
    std::vector<Value> depths;                      // for each point, how many subgroups miss it
    double shared_step = 0;                          // the size from which parts divide a step
    double large_step = 0;                           // the size above which symmetries thin a step
};

template <class W>
class Lift {
public:
    Lift(const Job& job, const Lifting& lifting, OrbitCollector<W>& found, Poll& poll)
        : job_(job), lifting_(lifting), conditions_(job.rows, job.width), found_(found), poll_(poll),
          last_(lifting.levels.size() - 1), bytes_(job.bytes / (2 * last_ + 2)) {
        for (int i = 0; i <= last_; ++i) {
            steps_.emplace_back(lifting.levels[i], i == last_, job.isa, bytes_, poll);
            if (i < last_) equations_.emplace_back(lifting.levels[i]);
        }
    }

    void run() {
        auto group = chain_stabilizer();
        group.insert(group.end(), lifting_.shifts.begin(), lifting_.shifts.end());
        lift(0, nullptr, [&] { return group; });
    }

private:
    using Group = std::vector<Permutation>;

    Group chain_stabilizer() {
        if (lifting_.depths.empty()) return {};
        Layout layout{identity_permutation(lifting_.depths.size()), {}};
        for (auto x : layout.points) layout.codes.push_back(2 * x);
        VectorOrbits chains(layout, lifting_.automorphisms, 1 << 27, poll_);
        chains.add(lifting_.depths.data(), [] { return true; });
        return chains.stabilizer();
    }

    // Most nodes are at the last level and are small, so their stabilizers are never asked for.
    void lift(int depth, const Value* sums, const std::function<Group()>& stabilizer) {
        Step& step = steps_[depth];
        const double size = step.prepare(sums);
        // Shares go by the sums, and large steps are cut up. Each part meets the same nodes.
        if (depth == last_ && size < lifting_.shared_step && !is_mine(sums)) return;
        const Group group = depth < last_ || size > lifting_.large_step ? stabilizer() : Group();
        if (size > lifting_.large_step) step.reduce(group);
        if (depth == last_) {
            if (size >= lifting_.shared_step && job_.parts > 1) step.share(job_.part, job_.parts);
            return step.solve([&](Wide word) {
                if (conditions_.hold_in_turn(word)) found_.add(word);
            });
        }
        VectorOrbits orbits(lifting_.levels[depth].layout, group, bytes_, poll_);
        step.solve([&](Wide label) {
            Value w[MAX_ORDER];
            step.decode(label, w);
            if (orbits.add(w, [&] { return equations_[depth].hold(w); }))
                lift(depth + 1, w, [&] { return orbits.stabilizer(); });
        });
    }

    bool is_mine(const Value* sums) const {
        if (job_.parts == 1) return true;
        Word hash = 0;
        for (int b = 0; sums && b < lifting_.levels[last_].blocks(); ++b)
            hash = scramble(Word(hash + sums[b] + 128));
        return hash % job_.parts == job_.part;
    }

    const Job& job_;
    const Lifting& lifting_;
    Conditions<W> conditions_;
    OrbitCollector<W>& found_;
    Poll& poll_;
    const int last_;
    const std::size_t bytes_;
    std::vector<Step> steps_;
    std::vector<Equations> equations_;
};

inline Orbits lift(const Job& job, const Lifting& lifting) {
    return run(job, [&](auto& found, Poll& poll) { Lift(job, lifting, found, poll).run(); });
}

}  // namespace hadaloop
