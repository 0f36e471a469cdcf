"""Load combinations as the codes print them, and the case that the self-weight joins."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from members import span

import stm
from stm.member.sums import parse_sum


def loaded(cases, *texts, **changes):
    loads = [stm.Load(w=50, case=case) for case in cases.split()]
    return span(loads=loads, combinations={f"c{number}": text for number, text in enumerate(texts, 1)}, **changes)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        *(
            (text, [{"D": 1.2, "L": 1.6}])
            for text in (
                "1.2D+1.6L",
                "1,2 D + 1,6 L",
                "1.2 x D + 1.6 X L",
                "1.2xD + 1.6×L",
                "D*1.2 + L x 1.6",
                "1.2(D) + 1.6·L",
                "U = 1.2D + 1.6L",
                "(1 + 0.2) D + 2 x 0.8 L",
            )
        ),
        ("1.25 DC + 1.75 (LL + IM)", [{"DC": 1.25, "LL": 1.75, "IM": 1.75}]),
        ("0.75 [1.4 D + 1.7 (L - W)]", [{"D": 1.05, "L": 1.275, "W": -1.275}]),
        ("1.35 G + 1.5x0.7xQ", [{"G": 1.35, "Q": 1.05}]),
        ("1.35 G + 1.5 (0.7) Q", [{"G": 1.35, "Q": 1.05}]),
        ("0.9 D – E/1.25", [{"D": 0.9, "E": -0.8}]),
        *((f"0.9 D {sign} E", [{"D": 0.9, "E": 1}, {"D": 0.9, "E": -1}]) for sign in ("±", "+/-", "+-")),
        ("(1.25 or 0.9) D + 1.5 L", [{"D": 1.25, "L": 1.5}, {"D": 0.9, "L": 1.5}]),
        ("D + (1.0L or 0.5W)", [{"D": 1, "L": 1}, {"D": 1, "W": 0.5}]),
        *((f"0.5 ({cases})", [{"Lr": 0.5}, {"S": 0.5}, {"R": 0.5}]) for cases in ("Lr or S OR R", "Lr, S, or R")),
        ("10 D", [{"D": 10}]),
    ],
)
def test_a_printed_combination_gives_its_factors(text, readings):
    assert parse_sum(text) == [pytest.approx(factors) for factors in readings]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1.2 (D + L", "not closed"),
        ("1.2 (D + L]", "not closed"),
        ("1.2 D + 0.5 Lr or S", "needs brackets"),
        ("1.2 D * L", "multiplies two load cases"),
        ("1.2 (D + L) + 0.4 L", "names L twice"),
        ("D / 0", "divided only by a number"),
        ("1 / D", "divided only by a number"),
        ("10.1 D", "factor over 10"),
        ("4 (3 D)", "factor over 10"),
        ("± A ± B ± C ± D ± E ± F ± G", "more than 100"),
        *((text, "is not a sum") for text in ("1.2 D 1.6 L", "1.2 D + 1.6", "D +", "(D, L)", "(" * 7 + "D" + ")" * 7)),
    ],
)
def test_a_text_that_is_no_combination_is_refused(text, words):
    with pytest.raises(stm.InputError, match=words):
        parse_sum(text)


NUMBERS = {"": 1, "1.2": 1.2, "1,5": 1.5, ".9": 0.9, "1.600": 1.6, "10": 10, "0": 0}


@given(
    st.dictionaries(
        st.sampled_from(["D", "L", "x", "X", "xD", "xL", "x1", "or", "U", "e1", "é"]),
        st.tuples(st.sampled_from("+-"), st.sampled_from(list(NUMBERS)), st.sampled_from(["", " ", "*", " × "])),
        min_size=1,
    )
)
def test_a_plain_sum_keeps_its_meaning_whatever_its_cases_are_called(terms):
    text = " ".join(f"{sign} {number}{times if number else ''}{case}" for case, (sign, number, times) in terms.items())
    factors = {case: NUMBERS[number] * (-1 if sign == "-" else 1) for case, (sign, number, _) in terms.items()}
    assert parse_sum(text, terms) == [factors]


def test_alternatives_are_named_and_those_without_loads_are_merged():
    member = loaded("D E S", "0.9 D ± E", "1.2 D + 0.5 (Lr or S or R)", "1.4 D ± W")
    assert [(combination.name, dict(combination.factors)) for combination in member.cases] == [
        ("c1 (1 E)", {"D": 0.9, "E": 1}),
        ("c1 (- 1 E)", {"D": 0.9, "E": -1}),
        ("c2", {"D": 1.2}),
        ("c2 (0.5 S)", {"D": 1.2, "S": 0.5}),
        ("c3", {"D": 1.4}),
    ]


@pytest.mark.parametrize(
    ("cases", "other", "meant"),
    [
        ("D L", "l", "L"),
        ("D L", "LL", "L"),
        ("D Live", "Lvie", "Live"),
        ("D Snow", "S", "Snow"),
        ("D Wind", "W", "Wind"),
    ],
)
def test_an_empty_case_that_looks_like_a_loaded_one_is_refused(cases, other, meant):
    with pytest.raises(stm.InputError, match=f"no load has the case '{other}'. Did you mean '{meant}'"):
        loaded(cases, f"1.2 D + {meant}", f"1.2 D + 1.6 {other}")


@pytest.mark.parametrize(
    ("case", "empty"), [("L", "Lr"), ("Wx", "Wy"), ("L1", "L2"), ("LL", "IM"), ("Crane1", "Crane2")]
)
def test_an_empty_case_of_its_own_counts_as_nothing(case, empty):
    assert loaded(f"D {case}", f"1.2 D + {case}", f"1.2 D + 1.6 {empty}").loaded_cases == ["D", case]


@pytest.mark.parametrize(
    ("cases", "text", "named", "joined"),
    [
        *((f"{case} L", f"1.2 {case} + 1.6 L", None, case) for case in ("D", "DL", "G", "Gk", "DC", "dead_load")),
        ("Q", "1.35 G + 1.5 Q", None, "G"),
        ("DW DC", "1.5 DW + 1.25 DC", None, "DC"),
        ("G", "1.2 D + 1.35 G", None, "D"),
        ("SDL", "1.2 SW + 1.5 SDL", None, "SW"),
        ("G DL", "1.35 G + 1.2 DL", "DL", "DL"),
        ("D", "1.2 D + 1.1 Girder", "Girder", "Girder"),
    ],
)
def test_the_self_weight_joins_the_dead_load(cases, text, named, joined):
    assert loaded(cases, text, self_weight=True, self_weight_case=named).validated.self_weight_case == joined


def test_the_self_weight_takes_the_factor_of_its_case():
    """Each support takes half of 6.6 m x (1.35 x 18.387 kN/m of self-weight + 1.5 x 50 kN/m)."""
    result = stm.check(loaded("Q", "1.35 G + 1.5 Q", self_weight=True), "stm-ec2-04")
    reactions = [reaction.R for reaction in result.combinations[0].reactions]
    assert reactions == pytest.approx([329.42e3] * 2, rel=1e-4)


@pytest.mark.parametrize(
    ("cases", "text", "named", "words"),
    [
        ("G DL", "1.35 G + 1.2 DL", None, "could join G or DL"),
        ("Slab", "1.2 Slab", None, "belongs to case D, which no strength combination uses"),
        ("D", "1.2 D", "G", "belongs to case G, which no strength combination uses"),
    ],
)
def test_a_self_weight_without_a_clear_case_is_refused(cases, text, named, words):
    with pytest.raises(stm.InputError, match=words):
        loaded(cases, text, self_weight=True, self_weight_case=named)
