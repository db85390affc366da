"""Measurements of the atlas."""

from random import Random

from timing import Measurement, main, peak_megabytes, scrambled, timed

from sage_hadaloop import atlas, lookup

SAMPLED_CLASSES = 60


def atlas_questions(order: str) -> Measurement:
    """Return the seconds of each question. Of several alike, it gives the slowest."""
    n = int(order)
    seconds = {"loading": timed(lambda: len(atlas(n).classes(2)))["seconds"]}
    classes, megabytes = atlas(n).classes(2), peak_megabytes()
    conditions = [
        {"automorphisms": lambda a: a > 10**6, "difference_set": True},
        {"loop": classes[-1].loop()},
        {"self_transposed": False, "cocycles": lambda size: size > 0},
    ]
    seconds["select"] = max(
        timed(lambda c=c: len(classes.select(**c)))["seconds"] for c in conditions
    )
    chosen = [classes[k] for k in Random(0).sample(range(len(classes)), SAMPLED_CLASSES)]
    chosen += classes.select(name=lambda name: name is not None)
    seconds["matrix"] = max(timed(lambda c=c: c.matrix().nrows())["seconds"] for c in chosen)
    given = [scrambled(c.array(), 0) for c in chosen]
    found = [timed(lambda H=H: lookup(H).number()) for H in given]
    if [x["answer"] for x in found] != [c.number() for c in chosen]:
        raise SystemExit("a scrambled matrix was found in another class")
    seconds["lookup"] = max(x["seconds"] for x in found)
    return {"seconds": seconds, "megabytes": megabytes}


if __name__ == "__main__":
    main(globals())
