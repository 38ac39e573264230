import json
from collections import Counter
from dataclasses import asdict, replace
from hashlib import sha256
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wstui.model.locality import KINDS, Recipe, first_segment, generate
from wstui.util.errors import InputError


@pytest.mark.parametrize(
    ("fields", "digest"),
    [
        ({}, "a8d862af67c6bb47"),
        ({"seed": 7, "spread": 3}, "48adcf3d1b9871e3"),
        ({"localities": 5, "residence": 40, "skew": 2}, "58378830a956298f"),
        ({"residence": 9000}, "156ee866841ca6f8"),
        ({"kind": "uniform"}, "8cfe7847bffa22f2"),
    ],
)
def test_a_recipe_gives_the_same_string_in_every_release(fields, digest):
    references = generate(Recipe(**fields)).references
    assert sha256(references.astype("<i4").tobytes()).hexdigest()[:16] == digest


@st.composite
def recipes(draw):
    size = draw(st.integers(1, 6))
    spread = draw(st.integers(0, size - 1))
    kept = draw(st.integers(0, size - spread - 1))
    pages = 2 * (size + spread) - kept + draw(st.integers(0, 5))
    return Recipe(
        seed=draw(st.integers(0, 99)),
        length=draw(st.integers(1, 200)),
        pages=pages,
        size=size,
        spread=spread,
        kept=kept,
        residence=draw(st.integers(1, 40)),
        localities=draw(st.sampled_from([0, 0, 1, pages])),
    )


@given(recipes())
def test_the_path_is_true(recipe):
    trace = generate(recipe)
    times = [t for stay in trace.path for t in range(stay.first, stay.last + 1)]
    assert times == list(range(1, recipe.length + 1))
    for stay in trace.path:
        assert set(trace.references[stay.first - 1 : stay.last]) <= stay.locality.pages
        assert abs(len(stay.locality.pages) - recipe.size) <= recipe.spread
    localities = {stay.locality for stay in trace.path}
    assert len(localities) == len({one.name for one in localities})
    if recipe.localities:
        assert len(localities) <= recipe.localities
    else:
        for before, after in pairwise(trace.path):
            assert len(before.locality.pages & after.locality.pages) == recipe.kept


def test_a_fixed_collection_is_revisited():
    names = [stay.locality.name for stay in generate(Recipe(localities=4, residence=200)).path]
    assert list(dict.fromkeys(names)) == ["A", "B", "C", "D"]
    assert all(before != after for before, after in pairwise(names))


def test_names_go_on_past_z_and_stays_have_the_mean_asked_for():
    path = generate(Recipe(residence=20)).path
    assert [stay.locality.name for stay in path[25:28]] == ["Z", "AA", "AB"]
    assert len(path) == pytest.approx(1000, rel=0.03)


@pytest.mark.parametrize(("skew", "ratio"), [(0, 1), (1, 8)])
def test_skew_favours_some_pages(skew, ratio):
    trace = generate(Recipe(skew=skew, residence=100_000))
    counts = Counter(trace.references.tolist()).values()
    assert len(trace.path) == 1
    assert max(counts) / min(counts) == pytest.approx(ratio, rel=0.15)


def test_loop_and_scan():
    assert generate(Recipe("loop", length=7, pages=3)).references.tolist() == [0, 1, 2, 0, 1, 2, 0]
    assert generate(Recipe("scan", length=6, pages=3)).references.tolist() == [0, 0, 1, 1, 2, 2]
    assert generate(Recipe("uniform", pages=5)).path == ()


@pytest.mark.parametrize("kind", KINDS)
def test_every_page_has_a_label(kind):
    trace = generate(Recipe(kind, length=9001, pages=17))
    assert trace.references.max() < len(trace.labels)


def test_a_longer_string_extends_a_shorter_and_programs_differ():
    recipe = Recipe(length=500)
    short = generate(recipe).references.tolist()
    assert generate(replace(recipe, length=9000)).references[:500].tolist() == short
    assert first_segment(recipe).references[:500].tolist() == short
    assert first_segment(recipe, 1).references[:500].tolist() != short


def test_a_recipe_survives_json():
    recipe = Recipe(seed=3, skew=0.1)
    assert {Recipe(**json.loads(json.dumps(asdict(recipe))))} == {recipe}


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"kind": "zipf"}, "kind"),
        ({"length": 0}, "length"),
        ({"seed": True}, "seed"),
        ({"size": 2.5}, "size"),
        ({"kept": 8}, "kept"),
        ({"pages": 12}, "pages"),
        ({"skew": float("nan")}, "skew"),
        ({"pages": 2, "size": 1, "kept": 0, "localities": 3}, "different localities"),
        ({"length": 10**7, "residence": 1}, "residence"),
    ],
)
def test_a_bad_recipe_is_refused_by_name(fields, cause):
    with pytest.raises(InputError, match=cause):
        generate(Recipe(**fields))


@pytest.mark.parametrize("kind", KINDS)
def test_a_share_of_writes_leaves_the_references_as_they_were(kind):
    without, with_writes = generate(Recipe(kind)), generate(Recipe(kind, writes=0.3))
    assert without.writes is None
    assert with_writes.references.tolist() == without.references.tolist()
    assert with_writes.path == without.path
    assert with_writes.writes.mean() == pytest.approx(0.3, abs=0.01)


def test_writes_follow_the_seed():
    def writes(**fields):
        return generate(Recipe(length=200, **fields)).writes.tolist()

    assert writes(writes=0.5) == writes(writes=0.5) != writes(writes=0.5, seed=2)
    assert all(writes(writes=1))


@pytest.mark.parametrize("share", [-0.1, 1.5, float("nan"), True, "0.3"])
def test_a_share_of_writes_is_from_0_to_1(share):
    with pytest.raises(InputError, match="writes must be a number from 0 to 1"):
        Recipe(writes=share)
